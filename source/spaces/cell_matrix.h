#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// A scalar at each quadrature point of this rank's cells, cell after cell.
using Coefficient = std::vector<double>;

/// Whether it is zero throughout a cell.
bool vanishes(const Space &space, const Coefficient &coefficient, int cell);

enum class Integrand
{
  /// M(κ) = ∫ κ w_i·w_j
  mass,
  /// K(κ) = ∫ κ curl w_i·curl w_j = Cᵀ M_faces(κ) C
  curl_curl,
  /// A cell's share of the identity matrix of the edges that do not hang; the coefficient is not used.
  identity,
  /// A matrix of the node functions that the caller computes; the coefficient only marks its cells.
  nodal
};

/// Integrates the matrix of one cell's edge functions, one direction at a time (sum factorisation).
class CellMatrix
{
public:
  /// Every rank must take part. Of low order, the matrices are those of degree 1 on each cell's subgrid, integrated at
  /// its nodes: sparse, in the same unknowns, and spectrally equivalent to the true ones.
  CellMatrix(const Space &space, bool is_low_order);

  /// Row after row, in the element's own orientation of the edges. Valid until the next call.
  /// With a unit vector n at each point, only the components along it count: κ (n·w_i) (n·w_j).
  const std::vector<double> &operator()(int cell, Integrand integrand, const Coefficient &coefficient,
                                        const std::vector<Point> &directions = {});

  /// The lower triangle of the metric at each point, times coefficient and quadrature weight.
  using Metric = std::array<std::array<std::vector<double>, 3>, 3>;
  const Metric &compute_metric(int cell, Element::Kind kind, const Coefficient &coefficient,
                               const std::vector<Point> &directions = {});

private:
  /// The polynomials along one axis, at each Gauss point.
  using Table = std::vector<std::vector<double>>;

  void integrate(Element::Kind kind, std::vector<double> &matrix);
  void integrate_block(Element::Kind kind, int row_direction, int column_direction, std::vector<double> &matrix);
  void integrate_on_subgrid(Element::Kind kind, std::vector<double> &matrix) const;
  void apply_curl();

  const Space &space;
  bool is_low_order;
  /// Where the metric is taken.
  std::vector<Point> points;
  std::vector<double> weights;
  /// By kind, direction and axis.
  std::array<std::array<std::array<Table, 3>, 3>, 2> tables;
  Metric metric;
  /// In how many cells each local edge lies.
  Vector::Part valences;
  /// The last cell of each kind. In a regular mesh, most cells are like the one before.
  struct Memory
  {
    Metric metric;
    std::vector<double> matrix;
  };
  std::array<Memory, 2> last;
  std::vector<double> face_matrix;
  std::vector<double> edge_matrix;
  std::array<std::vector<double>, 2> scratch;
};
} // namespace heaviside
