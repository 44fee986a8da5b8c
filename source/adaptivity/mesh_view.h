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

  std::vector<Cell> cells() const override { return cells_apart_from({}); }
  /// Works like `cells`, but does not count these coarse faces as surfaces.
  std::vector<Cell> cells_apart_from(const std::vector<int> &faces) const;
  int degree() const override { return discretisation.space.degree; }
  double frequency() const override { return highest_frequency; }
  std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const override;
  std::vector<bool> has_face_on(const std::vector<std::string> &boundaries, const Location &location) const override;
  Estimate estimate() const override;

  /// Plans layers under the whole surface of each material that has a surface cell thicker than its entry in
  /// `thicknesses`. Returns nothing if no material has one.
  std::optional<Mesh::Layers> layers_for(const std::vector<double> &thicknesses) const;

private:
  /// For each entity, whether it is a face on the surface of a material. Terminals and magnetic walls do not count.
  std::vector<bool> surfaces() const;

  const Discretisation &discretisation;
  double highest_frequency;
  std::function<Estimate()> estimator;
};
} // namespace heaviside
