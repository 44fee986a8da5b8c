#include "time_grid.h"

namespace
{
using namespace heaviside;

class HarmonicHeating : public Analysis
{
public:
  explicit HarmonicHeating(Parameters &parameters)
    : frequency(parameters.positive("Frequency", "Hz",
                                    "Of the fields. The drives are their amplitudes, and may change slowly with t."))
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
