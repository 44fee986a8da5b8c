#pragma once

#include "spaces/cell_matrix.h"

namespace heaviside
{
/// The value in a cell of a nodal vector with its ghosts.
Complex nodal_value(const Space &space, int cell, const Vector &with_ghosts, const Element::Values &shapes);

/// The field of an edge vector within one cell.
class CellField
{
public:
  CellField(const Space &space, int cell, const Vector &with_ghosts);

  /// J⁻ᵀ ŵ.
  ComplexPoint value(const Element::Values &shapes, const Tensor &jacobian) const;

  /// J curl ŵ / det J.
  ComplexPoint curl(const Element::Values &shapes, const Tensor &jacobian) const;

private:
  std::vector<Complex> line_integrals;
  std::vector<Complex> fluxes;
};
/// Of the field of an edge vector, or of its curl.
double l2_norm(const Space &space, const Vector &field, Integrand integrand);
} // namespace heaviside
