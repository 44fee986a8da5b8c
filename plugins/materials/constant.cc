#include <heaviside/problem/material.h>

namespace
{
class ConstantMaterial : public heaviside::Material
{
public:
  explicit ConstantMaterial(heaviside::Parameters &parameters)
    : Material(parameters)
    , sigma(parameters.non_negative("Conductivity", "S/m", "0 for a perfect insulator.", 0.))
  {
  }

  double conductivity(const heaviside::MaterialPoint & /*point*/) const override { return sigma; }

private:
  double sigma;
};

HEAVISIDE_REGISTER_DEFAULT(heaviside::Material, ConstantMaterial, "constant", "A linear, uniform medium.");
} // namespace
