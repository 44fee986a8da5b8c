#include <heaviside/base/log.h>
#include <heaviside/problem/wall.h>

#include <cmath>

namespace
{
using namespace heaviside;

/// A foil that is thin against its skin depth, so that E is the same throughout its thickness d:  K = σ d E.
class Sheet : public Wall
{
public:
  explicit Sheet(Parameters &parameters)
    : conductivity(parameters.positive("Conductivity", "S/m", "The foil's electric conductivity."))
    , thickness(parameters.positive("Thickness", "m", "The foil's thickness, which the mesh leaves out."))
    , relative_permeability(
          parameters.positive("Relative permeability", "",
                              "The foil's. It only tells Heaviside when to warn that a sheet is too simple.", 1.))
  {
  }

  Faces faces() const override { return Faces::inner; }
  double conductance(const Site & /*site*/) const override { return conductivity * thickness; }

  std::string limitation(const Shape &shape, double /*lowest_frequency*/, double highest_frequency) const override
  {
    const std::string advice = "; mesh the foil as a solid";
    // A shell of radius a shields a static field by 1 + 2 μr d / (3 a). A ball's box has the diagonal 3.5 a.
    if (const double share = 2.3 * (relative_permeability - 1) * thickness / shape.size; share > 0.01)
      return "carries no magnetic flux along itself, but with its permeability it would change the field by some " +
             to_text(std::ceil(100 * share)) + " %" + advice;
    // The field that passes is off by (d / δ)² / 3, which is 2 % here.
    const double limit = 1 / (constants::pi * relative_permeability * constants::vacuum_permeability * conductivity *
                              std::pow(4 * thickness, 2));
    if (highest_frequency > limit)
      return "is thicker than a quarter of its skin depth above " + to_text(std::floor(limit)) + " Hz, so at " +
             to_text(highest_frequency) + " Hz it loses too little and shields too little" + advice +
             ", or give it a 'surface impedance'";
    return {};
  }

private:
  double conductivity;
  double thickness;
  double relative_permeability;
};

HEAVISIDE_REGISTER(Wall, Sheet, "sheet", "Inner faces that stand for a thin conducting foil.");
} // namespace
