#pragma once

#include "physics/discretisation.h"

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
  int degree() const override { return discretisation.space.element.degree(); }
  double frequency() const override { return highest_frequency; }
  std::vector<bool> lies_in(const std::vector<std::string> &regions, const Location &location) const override;
  std::vector<bool> has_face_on(const std::vector<std::string> &boundaries, const Location &location) const override;
  Estimate estimate() const override;

private:
  const Discretisation &discretisation;
  double highest_frequency;
  std::function<Estimate()> estimator;
};
} // namespace heaviside
