#pragma once

#include "spaces/quadrature.h"

namespace heaviside
{
/// The node and edge functions of one degree on a reference cell: H¹ → H(curl), the edge functions of Nédélec's first
/// kind.
///
/// On every kind of cell they belong to a graph, the *subgrid*. A node's unknown is the value there, and an edge's the
/// line integral between its two nodes. So the gradient is the graph's incidence matrix, and a tree gauge works at
/// every degree. The curl is a sum of *flux functions*, whose coefficients are signed sums of the edges' unknowns.
class Element
{
public:
  /// Of the vector functions.
  enum class Kind
  {
    edge,
    flux
  };

  /// The functions at one point. The vector functions have their x components first, then y and z. On a hexahedron each
  /// function has one component, and a third of them stands in each block; elsewhere all stand in each.
  struct Values
  {
    std::vector<double> nodes;
    std::vector<double> edges;
    std::vector<double> fluxes;
  };

  /// A flux function's edges, with their signs.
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

  /// At a quadrature point.
  const Values &shapes(int point) const { return values_at_quadrature[point]; }

  /// The same by rows: for each entry of `Values::edges` or `fluxes`, its values at all quadrature points.
  const std::vector<double> &table(Kind kind) const { return tables[static_cast<int>(kind)]; }

  const int degree;
  const Quadrature quadrature;
  std::vector<Point> node_points;
  /// The nodes at which each edge starts and ends.
  std::vector<std::array<int, 2>> edge_ends;
  std::vector<Loop> loops;

protected:
  Element(Shape shape, int degree, int n_points_1d);

  /// For the end of a derived class's constructor.
  void tabulate(std::vector<Values> at_quadrature);

private:
  std::vector<Values> values_at_quadrature;
  std::array<std::vector<double>, 2> tables;
};
} // namespace heaviside
