#include <heaviside/problem/material.h>

namespace
{
/// A linear, uniform medium: J = σ E with σ in S/m, D = ε0 εr E and B = μ0 μr H. The base class reads εr, μr and the
/// thermal data.
class ConstantMaterial : public heaviside::Material
{
public:
  explicit ConstantMaterial(heaviside::Parameters &parameters)
    : Material(parameters)
    , sigma(parameters.non_negative("Conductivity", "S/m", "The electric conductivity; 0 for a perfect insulator.", 0.))
  {
  }

  double conductivity(const heaviside::MaterialPoint & /*point*/) const override { return sigma; }

private:
  double sigma;
};

HEAVISIDE_REGISTER_DEFAULT(heaviside::Material, ConstantMaterial, "constant", "A linear, uniform medium.");
} // namespace
