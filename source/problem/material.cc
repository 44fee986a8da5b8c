#include <heaviside/problem/material.h>

#include <algorithm>

namespace heaviside
{
Material::Material(Parameters &parameters, const std::vector<std::string> &overridden)
{
  const auto relative = [&](const std::string &key, const std::string &description)
  {
    return std::count(overridden.begin(), overridden.end(), key) > 0 ? 1
                                                                     : parameters.positive(key, "", description, 1.);
  };
  epsilon_r = relative("Relative permittivity", "The permittivity over that of the vacuum.");
  mu_r = relative("Relative permeability", "The permeability over that of the vacuum.");
  thermal = {
      parameters.non_negative("Density", "kg/m^3", "The mass density, for a heat model.", 0.),
      parameters.non_negative("Specific heat", "J/(kg K)", "The heat capacity per mass, for a heat model.", 0.),
      parameters.non_negative("Thermal conductivity", "W/(m K)", "The thermal conductivity, for heat conduction.", 0.)};
}
} // namespace heaviside
