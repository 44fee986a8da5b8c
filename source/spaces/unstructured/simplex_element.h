#pragma once

#include "mesh/coarse_mesh.h"
#include "spaces/element.h"

#include <functional>
#include <map>
#include <memory>

namespace heaviside
{
/// The element of degree p on a tetrahedron, or on a prism, which is the product of a triangle and a line.
///
/// Let λ be the barycentric coordinates of a simplex. Its nodes are the lattice points λ = α / p, for the multi-indices
/// with |α| = p, moved so that those on its edges are the Gauss-Lobatto points. Sort its corners by their vertices'
/// numbers in the mesh. For each pair i < j, and each β with |β| = p - 1 and β_l = 0 for all l < i, an edge of the
/// subgrid runs from the node β + e_i to the node β + e_j. The edge functions are those combinations of the Whitney
/// forms
///
///     λ^β (λ_i grad λ_j - λ_j grad λ_i)
///
/// whose line integral is 1 along one edge and 0 along the others. Which edges lie in a triangle depends on the order
/// of its own corners alone, so neighbours agree. Each edge function's curl is its own flux function.
class SimplexElement : public Element
{
public:
  /// The order of a cell's corners: for each, how many corners of its simplex have lower vertices. The two triangles of
  /// a prism count as separate simplices.
  using CornerOrder = std::array<int, 6>;

  SimplexElement(Shape shape, int degree, int n_points_1d, const CornerOrder &corner_order);

  Values values(const Point &point) const override;

  /// A row for each edge of this element, with the line integrals of all of `other`'s edge functions along that edge.
  /// `image` maps this reference cell into the other's.
  std::vector<std::vector<double>> line_integrals_of(const Element &other,
                                                     const std::function<Point(const Point &)> &image) const;

private:
  /// The exponents of a monomial in the barycentric coordinates. A tetrahedron has four. A prism has the three of its
  /// triangle, followed by 1 - z and z.
  using Powers = std::array<int, 5>;

  /// The Whitney form λ^powers (λ_from grad λ_to - λ_to grad λ_from).
  struct Form
  {
    Powers powers;
    int from;
    int to;
  };

  Powers powers_of(const LatticePoint &point) const;
  Point position_of(const Powers &powers) const;
  void list_edges(const CornerOrder &corner_order);

  /// The values of the monomials λ^α and of the Whitney forms, of which the element's functions are combinations.
  Values raw_values(const Point &point) const;

  bool is_prism;
  std::vector<Powers> monomials;
  std::vector<Form> forms;
  /// Square matrices with a row for each function: its weights on the monomials, or on the forms. While they are empty,
  /// during construction, `values` gives the raw values.
  std::vector<double> node_coefficients;
  std::vector<double> edge_coefficients;
};

/// The elements of one degree, one for each shape and each order of the corners. Each is made when it is first needed.
class SimplexElements
{
public:
  SimplexElements(int degree, int n_points_1d)
    : degree(degree)
    , n_points_1d(n_points_1d)
  {
  }

  const SimplexElement &of(const CoarseMesh::Cell &cell);

private:
  int degree;
  int n_points_1d;
  std::map<std::pair<Shape, SimplexElement::CornerOrder>, std::unique_ptr<SimplexElement>> elements;
};
} // namespace heaviside
