#include <heaviside/problem/wall.h>

#include <cmath>

/// A wall of thin wires that cross at right angles. Each square of it has a resistance R and an inductance L:
///
///     K = E / (R + s L)      R = pitch / (σ π r²)      L = μ0 pitch ln(pitch / 2π r) / 2π
///
/// To use it, add a subsection to `Walls` with `Model = wire screen`, a `Boundary`, and the three parameters below.
class WireScreen : public heaviside::Wall
{
public:
  explicit WireScreen(heaviside::Parameters &parameters)
    : conductivity(parameters.positive("Conductivity", "S/m", "The wires' conductivity."))
    , radius(parameters.positive("Radius", "m", "The wires' radius."))
    , pitch(parameters.positive("Pitch", "m", "The distance between two wires."))
  {
    parameters.require(pitch > 2 * pi * radius, "Pitch", "must be larger than the wires' circumference");
  }

  /// 1 / R, in S.
  double conductance(const Site & /*site*/) const override { return 1 / resistance(); }

  /// The inductance makes one pole, with the time constant L / R. A wall that is a plain resistor needs none.
  std::vector<Pole> poles(const Shape & /*shape*/, double /*highest_frequency*/, double /*tolerance*/) const override
  {
    const double inductance =
        heaviside::constants::vacuum_permeability * pitch / (2 * pi) * std::log(pitch / (2 * pi * radius));
    return {{1, inductance / resistance()}};
  }

private:
  static constexpr double pi = heaviside::constants::pi;

  double resistance() const { return pitch / (conductivity * pi * radius * radius); }

  double conductivity;
  double radius;
  double pitch;
};

HEAVISIDE_REGISTER(heaviside::Wall, WireScreen, "wire screen", "A grid of thin wires.");
