#pragma once

#include "discretisation/discretisation.h"

#include <heaviside/adaptivity/refinement_criterion.h>

namespace heaviside
{
/// Shows a discretisation to the refinement criteria.
class MeshView : public RefinableMesh
{
public:
  MeshView(const Discretisation &discretisation, double highest_frequency, std::function<Estimate()> estimator = {})
    : discretisation(discretisation)
    , highest_frequency(highest_frequency)
    , estimator(std::move(estimator))
  {
  }

  std::vector<Cell> cells() const override;
  /// The same, as if these coarse faces were no surfaces.
  std::vector<Cell> cells_apart_from(const std::vector<int> &faces) const;
  int degree() const override { return discretisation.space.degree; }
  double frequency() const override { return highest_frequency; }
  std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const override;
  std::vector<bool> has_face_on(const std::vector<std::string> &boundaries, const Location &location) const override;
  Estimate estimate() const override;

  /// Layers under the whole surface of each material that has a cell there which is thicker than wanted; or none.
  std::optional<Mesh::Layers> layers_for(const std::vector<double> &thicknesses) const;

private:
  /// By entity: the faces on the surface of a material, without terminals and magnetic walls.
  std::vector<bool> surfaces() const;

  const Discretisation &discretisation;
  double highest_frequency;
  std::function<Estimate()> estimator;
};
} // namespace heaviside
