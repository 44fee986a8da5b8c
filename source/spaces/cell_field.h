#pragma once

#include "spaces/cell_matrix.h"

namespace heaviside
{
/// Reads a vector at this rank's local indices, the ghosts included. Without `columns`, `values` is that vector. With
/// them, the vector is Σ values[k] columns[k], which is summed only for the entries that are read. A column may be
/// empty if its factor is 0.
struct LocalValues
{
  Complex operator[](int index) const;

  Vector values;
  const std::vector<Vector::Part> *columns = nullptr;
};

/// The value of a nodal function at the point of a cell at which the element's functions are `shapes`.
Complex nodal_value(const Space &space, int cell, const LocalValues &with_ghosts, const std::vector<double> &shapes);

/// The field of a vector of edge unknowns within one cell. It is evaluated at a point from the element's functions
/// there, `shapes`, and the Jacobian J of the cell's map there.
class CellField
{
public:
  CellField(const Space &space, int cell, const LocalValues &with_ghosts);

  /// The field: J⁻ᵀ ŵ, where ŵ is the field in the reference cell.
  ComplexPoint value(const Element::Values &shapes, const Tensor &jacobian) const;

  /// The field's curl: J curl ŵ / det J.
  ComplexPoint curl(const Element::Values &shapes, const Tensor &jacobian) const;

private:
  std::vector<Complex> line_integrals;
  std::vector<Complex> fluxes;
};
/// The L2 norm over the whole mesh of the field of an edge vector (Integrand::mass), or of its curl
/// (Integrand::curl_curl).
double l2_norm(const Space &space, const Vector &field, Integrand integrand);
} // namespace heaviside
