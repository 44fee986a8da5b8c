#include <heaviside/adaptivity/refinement_criterion.h>

#include <cmath>

namespace
{
using namespace heaviside;

class SkinDepth : public RefinementCriterion
{
public:
  explicit SkinDepth(Parameters &parameters)
    : thickness(parameters.positive("Thickness", "",
                                    "Of the outermost cells, in skin depths, for each degree of the elements.", 0.5))
    , frequency(parameters.non_negative(
          "Frequency", "Hz", "0 stands for the highest of the analysis, or for a period of twenty time steps.", 0.))
  {
  }

  Marks mark(const RefinableMesh &mesh) const override
  {
    const double highest = frequency > 0 ? frequency : mesh.frequency();
    Marks marks;
    for (const RefinableMesh::Cell &cell : mesh.cells())
    {
      const double depth = 1 / std::sqrt(constants::pi * highest * cell.permeability * cell.conductivity);
      const double ratio = cell.surface_thickness / (thickness * mesh.degree() * depth);
      marks.wishes.push_back(std::isfinite(ratio) && ratio > 1 ? ratio : 0);
    }
    return marks;
  }

private:
  double thickness;
  double frequency;
};

HEAVISIDE_REGISTER(RefinementCriterion, SkinDepth, "skin depth",
                   "Refines the surface of each conductor until it resolves the skin depth.");
} // namespace
