#include "sweep.h"

namespace
{
using namespace heaviside;

/// Solves the electric and the magnetic step for phasors, equations (1) and (2) of the paper, at each frequency of a
/// sweep. The drives' values are the peak amplitudes.
class HarmonicAnalysis : public Analysis
{
public:
  explicit HarmonicAnalysis(Parameters &parameters)
    : sweep(parameters)
  {
  }

  Schedule schedule() const override { return {Schedule::Kind::harmonic, sweep.frequencies}; }
  void run(Study &study) const override { sweep.run(study); }
  bool can_resume() const override { return true; }

private:
  analyses::Sweep sweep;
};

HEAVISIDE_REGISTER(Analysis, HarmonicAnalysis, "harmonic", "The response to sinusoidal drives, as phasors.");
} // namespace
