#include <heaviside/base/log.h>
#include <heaviside/problem/wall.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// The condition of Silver and Müller: the wall has the wave admittance √(ε/μ) of the material beside it. A plane wave
/// that meets it at the angle θ to its normal is reflected by (1 - cos θ) / (1 + cos θ).
class AbsorbingWall : public Wall
{
public:
  explicit AbsorbingWall(Parameters & /*parameters*/) {}

  Kind kind() const override { return Kind::absorbing; }
  Faces faces() const override { return Faces::outer; }
  double conductance(const Site &site) const override { return std::sqrt(site.permittivity / site.permeability); }

  std::string limitation(const Shape &shape, double /*lowest_frequency*/, double highest_frequency) const override
  {
    // A flat wall ends a line, whose wave is plane down to 0 Hz. One that surrounds a device must lie in its far field.
    const double wavelengths =
        shape.size * highest_frequency * std::sqrt(constants::vacuum_permittivity * constants::vacuum_permeability);
    if (shape.is_flat || wavelengths >= 0.25)
      return {};
    return "is smaller than a quarter of a wavelength at " + to_text(highest_frequency) +
           " Hz. It acts as a resistive sheet on the near field, and its loss is no radiation; use the wall 'open'";
  }
};

HEAVISIDE_REGISTER(Wall, AbsorbingWall, "absorbing", "Outer faces through which waves leave.");
} // namespace
