#include <heaviside/problem/material.h>

#include <cmath>

/// A conductivity that falls exponentially along z.
class GradedConductor : public heaviside::Material
{
public:
  // To read a parameter is to declare it: this also makes the error messages and the entry in --list-plugins.
  explicit GradedConductor(heaviside::Parameters &parameters)
    : Material(parameters)
    , sigma_0(parameters.positive("Conductivity", "S/m", "At z = 0."))
    , length(parameters.positive("Decay length", "m", "Over which the conductivity falls by a factor of e."))
  {
  }

  double conductivity(const heaviside::MaterialPoint &point) const override
  {
    return sigma_0 * std::exp(-point.position[2] / length);
  }

private:
  double sigma_0;
  double length;
};

HEAVISIDE_REGISTER(heaviside::Material, GradedConductor, "graded conductor", "Conducts less with height.");
