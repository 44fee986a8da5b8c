#include <heaviside/simulation/analysis.h>

namespace
{
using namespace heaviside;

/// The steady state under the drives' values at t = 0: the limit ω → 0 of equations (1) and (2) of the paper.
class StaticAnalysis : public Analysis
{
public:
  explicit StaticAnalysis(Parameters & /*parameters*/) {}

  Schedule schedule() const override { return {Schedule::Kind::stationary}; }

  void run(Study &study) const override
  {
    // A resumed run has its only row already.
    if (study.n_rows() > 0)
      return;
    study.solve_static();
    study.report(1);
  }

  bool can_resume() const override { return true; }
};

HEAVISIDE_REGISTER(Analysis, StaticAnalysis, "static", "The steady state under the drives of t = 0.");
} // namespace
