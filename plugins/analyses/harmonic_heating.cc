#include "time_grid.h"

namespace
{
using namespace heaviside;

/// Heating by fields that oscillate much faster than the temperature changes. Only the heat equation is stepped in
/// time. The fields are phasors at one phasor frequency, equations (1) and (2) of the paper, and their mean loss heats.
class HarmonicHeating : public Analysis
{
public:
  explicit HarmonicHeating(Parameters &parameters)
    : frequency(parameters.positive(
          "Frequency", "Hz",
          "The frequency of the fields. The drives give their amplitudes, and may change slowly with t."))
    , grid(parameters)
  {
  }

  Schedule schedule() const override { return {Schedule::Kind::transient, {frequency}, grid.time_step, grid.n_steps}; }
  void run(Study &study) const override { grid.run(study); }
  bool can_resume() const override { return true; }

private:
  double frequency;
  analyses::TimeGrid grid;
};

HEAVISIDE_REGISTER(Analysis, HarmonicHeating, "harmonic heating",
                   "Phasors whose mean loss drives a slow thermal transient, as in induction heating.");
} // namespace
