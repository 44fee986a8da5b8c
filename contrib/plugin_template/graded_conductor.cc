#include <heaviside/problem/material.h>

#include <cmath>

/// A material whose conductivity falls along z: σ = σ0 exp(-z / length).
///
/// If your law reads the temperature, |E| or |B| from the point, override depends_on() as well.
class GradedConductor : public heaviside::Material
{
public:
  // To read a parameter is to declare it: this also makes the error messages and the entry in --list-plugins.
  // The base class reads the permittivity, the permeability and the thermal data.
  explicit GradedConductor(heaviside::Parameters &parameters)
    : Material(parameters)
    , sigma_0(parameters.positive("Conductivity", "S/m", "The conductivity at z = 0."))
    , length(parameters.positive("Decay length", "m", "The length over which it falls by a factor of e."))
  {
  }

  /// σ in S/m. The position is in m, whatever the mesh's length unit.
  double conductivity(const heaviside::MaterialPoint &point) const override
  {
    return sigma_0 * std::exp(-point.position[2] / length);
  }

private:
  double sigma_0;
  double length;
};

// The family, the class, the name for `set Model`, and the description for --list-plugins.
HEAVISIDE_REGISTER(heaviside::Material, GradedConductor, "graded conductor", "Conducts less with height.");
