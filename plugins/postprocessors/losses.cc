#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

/// Reports the Joule loss ∫ σ |E|² dV of each conducting material, in W. For phasors it is the mean over a period.
class Losses : public Postprocessor
{
public:
  explicit Losses(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    for (const Solution::Loss &loss : solution.losses())
      report.add(loss.material + ".loss", "W", loss.power);
  }
};

HEAVISIDE_REGISTER_DEFAULT(Postprocessor, Losses, "losses", "The Joule loss of each conducting material.");
} // namespace
