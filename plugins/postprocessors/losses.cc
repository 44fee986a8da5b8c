#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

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
