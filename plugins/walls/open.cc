#include <heaviside/base/log.h>
#include <heaviside/problem/wall.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// Free space from the faces to infinity, for fields that do not radiate.
class OpenWall : public Wall
{
public:
  explicit OpenWall(Parameters & /*parameters*/) {}

  Kind kind() const override { return Kind::open; }
  Faces faces() const override { return Faces::outer; }

  std::string limitation(const Shape &shape, double /*lowest_frequency*/, double highest_frequency) const override
  {
    // The air within the wall has its first resonance when its diagonal is about one wavelength.
    const double limit =
        1 / (4 * shape.size * std::sqrt(constants::vacuum_permittivity * constants::vacuum_permeability));
    if (highest_frequency <= limit)
      return {};
    return "holds only up to " + to_text(std::floor(limit)) +
           " Hz, where its diagonal is a quarter of a wavelength. At " + to_text(highest_frequency) +
           " Hz the model may radiate; use less air, or the wall 'absorbing'";
  }
};

HEAVISIDE_REGISTER(Wall, OpenWall, "open", "Outer faces with free space beyond them, for fields that do not radiate.");
} // namespace
