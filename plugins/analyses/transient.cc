#include "time_grid.h"

namespace
{
using namespace heaviside;

/// Integrates the electric and the magnetic step in time, equations (3) and (4) of the paper. The run starts from rest,
/// from the static solution, or from the harmonic solution at an initial frequency.
class TransientAnalysis : public Analysis
{
public:
  explicit TransientAnalysis(Parameters &parameters)
    : grid(parameters)
    , initial_frequency(parameters.non_negative("Initial frequency", "Hz",
                                                "If positive, the run starts from the harmonic solution. The drives "
                                                "must then be sinusoids of this frequency for t < 0.",
                                                0.))
    , starts_static(parameters.choice("Initial state", {"rest", "static"},
                                      "'static' starts from the steady state under the drives of t = 0.",
                                      "rest") == "static")
  {
    parameters.require(!starts_static || initial_frequency == 0, "Initial state",
                       "and 'Initial frequency' are both set; keep one");
  }

  Schedule schedule() const override
  {
    return {Schedule::Kind::transient, {}, grid.time_step, grid.n_steps, initial_frequency, starts_static};
  }
  void run(Study &study) const override { grid.run(study); }
  bool can_resume() const override { return true; }

private:
  analyses::TimeGrid grid;
  double initial_frequency;
  bool starts_static;
};

HEAVISIDE_REGISTER(Analysis, TransientAnalysis, "transient",
                   "Steps in time, from rest just before t = 0 or from a steady state.");
} // namespace
