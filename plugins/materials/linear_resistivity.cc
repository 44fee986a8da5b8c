#include <heaviside/problem/material.h>

namespace
{
using namespace heaviside;

/// A metal whose resistivity rises linearly with its temperature, equation (29) of the paper:
///
///     σ(T) = σ0 / (1 + α (T - T0))
///
/// with σ0 in S/m, α in 1/K, and T and T0 in K.
class LinearResistivity : public Material
{
public:
  explicit LinearResistivity(Parameters &parameters)
    : Material(parameters)
    , sigma_0(parameters.positive("Conductivity", "S/m", "The electric conductivity at the reference temperature."))
    , alpha(parameters.number(
          "Temperature coefficient", "1/K",
          "The rise of the resistivity for each kelvin, relative to that at the reference temperature."))
    , t_0(parameters.positive("Reference temperature", "K",
                              "The temperature at which the material has the given 'Conductivity'.", 293.15))
  {
  }

  Dependence depends_on() const override { return Dependence::temperature; }

  double conductivity(const MaterialPoint &point) const override
  {
    return sigma_0 / (1 + alpha * (point.temperature - t_0));
  }

private:
  double sigma_0;
  double alpha;
  double t_0;
};

HEAVISIDE_REGISTER(Material, LinearResistivity, "linear resistivity",
                   "A metal whose resistivity rises linearly with its temperature.");
} // namespace
