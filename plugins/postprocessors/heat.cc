#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

/// Reports for each heated material its mean and highest temperature in K, the loss that heats it in W, and its mean
/// conductivity in S/m. Two more columns give the heat stored since the start in J, and the heat that leaves in W.
class Heat : public Postprocessor
{
public:
  explicit Heat(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    if (!solution.is_heated())
      return;
    const Solution::Heat heat = solution.heat();
    for (const Solution::Heat::Material &material : heat.materials)
    {
      report.add(material.name + ".temperature", "K", material.mean_temperature);
      report.add(material.name + ".highest_temperature", "K", material.highest_temperature);
      report.add(material.name + ".heating", "W", material.heating);
      report.add(material.name + ".conductivity", "S/m", material.mean_conductivity);
    }
    report.add("stored_heat", "J", heat.stored);
    report.add("heat_outflow", "W", heat.outflow);
  }
};

HEAVISIDE_REGISTER_DEFAULT(Postprocessor, Heat, "heat",
                           "With a heat model: the temperature, heating and conductivity of each heated material, and "
                           "the heat that is stored and that leaves.");
} // namespace
