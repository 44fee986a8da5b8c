#pragma once

#include "spaces/quadrature.h"

namespace heaviside
{
/// The finite element of one degree on a reference cell: the node functions v in H¹ for φ, and the edge functions w in
/// H(curl) for A, which are Nédélec's of the first kind.
///
/// On every kind of cell the functions belong to the nodes and edges of a graph, the *subgrid*. A node's unknown is the
/// value there, and an edge's is the line integral between its two nodes. So the gradient is the graph's incidence
/// matrix, and a tree gauge works at every degree. The curl of a field is a sum of *flux functions*, each multiplied by
/// a signed sum of the edges' unknowns.
class Element
{
public:
  /// The two kinds of vector function.
  enum class Kind
  {
    edge,
    flux
  };

  /// The values of all functions at one point. `edges` and `fluxes` have three blocks, for the x, y and z components.
  /// On a hexahedron each function has only one component, and stands only in that block. On other cells every function
  /// stands in all three.
  struct Values
  {
    std::vector<double> nodes;
    std::vector<double> edges;
    std::vector<double> fluxes;
  };

  /// The edges whose unknowns add up to the factor of one flux function, each with its sign.
  using Loop = std::vector<std::pair<int, double>>;

  Element(const Element &) = delete;
  Element &operator=(const Element &) = delete;
  virtual ~Element() = default;

  virtual Values values(const Point &point) const = 0;

  /// Row d is the vector in space that the reference cell's d-th unit vector becomes. Edge functions are mapped with
  /// J⁻ᵀ, which keeps their line integrals, and flux functions with J / det J, which keeps their fluxes.
  static Tensor mapped_axes(Kind kind, const Tensor &jacobian);

  int n_nodes() const { return static_cast<int>(node_points.size()); }
  int n_edges() const { return static_cast<int>(edge_ends.size()); }
  int n_functions(Kind kind) const { return kind == Kind::edge ? n_edges() : static_cast<int>(loops.size()); }

  /// The values of all functions at a point of the quadrature.
  const Values &shapes(int point) const { return values_at_quadrature[point]; }

  /// The same values as a matrix, row after row. It has a row for each entry of `Values::edges` or `Values::fluxes`,
  /// and a column for each quadrature point.
  const std::vector<double> &table(Kind kind) const { return tables[static_cast<int>(kind)]; }

  const int degree;
  const Quadrature quadrature;
  std::vector<Point> node_points;
  /// The nodes at which each edge starts and ends.
  std::vector<std::array<int, 2>> edge_ends;
  /// One loop for each flux function.
  std::vector<Loop> loops;

protected:
  Element(Shape shape, int degree, int n_points_1d);

  /// Stores the values at the quadrature points. A derived class calls this at the end of its constructor.
  void tabulate(std::vector<Values> at_quadrature);

private:
  std::vector<Values> values_at_quadrature;
  std::array<std::vector<double>, 2> tables;
};
} // namespace heaviside
