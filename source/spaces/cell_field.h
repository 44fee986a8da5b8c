#pragma once

#include "spaces/cell_matrix.h"

namespace heaviside
{
/// A vector at this rank's local indices: its values with their ghosts, or the coefficients of such columns. A column
/// may be empty if its coefficient is 0.
struct LocalValues
{
  Complex operator[](int index) const;

  Vector values;
  const std::vector<Vector::Part> *columns = nullptr;
};

Complex nodal_value(const Space &space, int cell, const LocalValues &with_ghosts, const Element::Values &shapes);

/// The field of an edge vector within one cell.
class CellField
{
public:
  CellField(const Space &space, int cell, const LocalValues &with_ghosts);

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
