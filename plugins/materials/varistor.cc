#include <heaviside/problem/material.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// A material that begins to conduct strongly above a switching field, as in surge arresters and field grading:
///
///     σ(E) = σ0 (1 + (|E| / E0)^(n - 1))
///
/// with σ0 in S/m and E0 in V/m. Well above E0, the current density rises as |E| to the exponent n.
class Varistor : public Material
{
public:
  explicit Varistor(Parameters &parameters)
    : Material(parameters)
    , sigma_0(parameters.positive("Conductivity", "S/m", "The conductivity sigma0 at low fields."))
    , e_0(parameters.positive("Switching field", "V/m", "The field E0 at which the conductivity has doubled."))
    , exponent(parameters.positive("Exponent", "", "The power of the field with which the current rises above E0."))
  {
    parameters.require(exponent >= 1, "Exponent", "must be at least 1");
  }

  Dependence depends_on() const override { return Dependence::electric_field; }

  double conductivity(const MaterialPoint &point) const override
  {
    return sigma_0 * (1 + std::pow(point.electric_field / e_0, exponent - 1));
  }

private:
  double sigma_0;
  double e_0;
  double exponent;
};

HEAVISIDE_REGISTER(Material, Varistor, "varistor",
                   "A conductivity that rises with the field: sigma = sigma0 (1 + (|E| / E0)^(exponent - 1)).");
} // namespace
