#include <heaviside/output/postprocessor.h>

namespace
{
using namespace heaviside;

/// Reports the energies of the fields in the whole domain, in J. In linear media they are ∫ E·D / 2 dV and ∫ H·B / 2
/// dV. For phasors they are the means over a period.
class Energies : public Postprocessor
{
public:
  explicit Energies(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    report.add("electric_energy", "J", solution.electric_energy());
    report.add("magnetic_energy", "J", solution.magnetic_energy());
  }
};

HEAVISIDE_REGISTER_DEFAULT(Postprocessor, Energies, "energies", "The electric and the magnetic energy in the domain.");
} // namespace
