#include <heaviside/problem/material.h>

namespace heaviside
{
Material::Material(Parameters &parameters)
  : epsilon_r(parameters.positive("Relative permittivity", "", "The permittivity over that of the vacuum.", 1.))
  , mu_r(parameters.positive("Relative permeability", "", "The permeability over that of the vacuum.", 1.))
{
}
} // namespace heaviside
