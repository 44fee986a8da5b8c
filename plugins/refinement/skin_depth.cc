#include <heaviside/adaptivity/refinement_criterion.h>

#include <cmath>

namespace
{
using namespace heaviside;

class SkinDepth : public LayerCriterion
{
public:
  explicit SkinDepth(Parameters &parameters)
    : thickness(parameters.positive("Thickness", "",
                                    "Of the outermost cells, in skin depths, for each degree of the elements.", 0.5))
    , frequency(parameters.non_negative(
          "Frequency", "Hz", "0 stands for the highest of the analysis, or for a period of twenty time steps.", 0.))
  {
  }

  std::vector<double> thicknesses(const RefinableMesh &mesh) const override
  {
    const double highest = frequency > 0 ? frequency : mesh.frequency();
    std::vector<double> result;
    for (const RefinableMesh::Cell &cell : mesh.cells())
    {
      const double depth = 1 / std::sqrt(constants::pi * highest * cell.permeability * cell.conductivity);
      result.push_back(thickness * mesh.degree() * depth);
    }
    return result;
  }

private:
  double thickness;
  double frequency;
};

HEAVISIDE_REGISTER(RefinementCriterion, SkinDepth, "skin depth",
                   "Resolves the skin depth under the surface of each conductor: splits hexahedra, or lays graded "
                   "prisms among tetrahedra.");
} // namespace
