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
/// A simplex's nodes are the lattice points α, |α| = p, moved so that those on its edges are the Gauss-Lobatto points.
/// Sort its corners by their numbers in the mesh. For each pair i < j, and each β with |β| = p - 1 and β_l = 0 for all
/// l < i, an edge runs from the node β + e_i to the node β + e_j. The functions are those combinations of the Whitney
/// forms
///
///     λ^β (λ_i grad λ_j - λ_j grad λ_i)
///
/// whose line integral is 1 along one edge and 0 along the others. Which edges lie in a triangle depends on the order
/// of its own corners alone, so neighbours agree. Each edge function's curl is its own flux function.
class SimplexElement : public Element
{
public:
  /// For each corner, how many corners of its simplex have lower numbers. A prism has two triangles.
  using CornerOrder = std::array<int, 6>;

  SimplexElement(Shape shape, int degree, int n_points_1d, const CornerOrder &corner_order);

  Values values(const Point &point) const override;

  /// For each edge of this element, the line integrals of all of `other`'s edge functions along its image there.
  std::vector<std::vector<double>> line_integrals_of(const Element &other,
                                                     const std::function<Point(const Point &)> &image) const;

private:
  /// Of the barycentric coordinates: four in a tetrahedron; three and then 1 - z and z in a prism.
  using Powers = std::array<int, 5>;

  struct Form
  {
    Powers powers;
    int from;
    int to;
  };

  Powers powers_of(const LatticePoint &point) const;
  Point position_of(const Powers &powers) const;
  void list_edges(const CornerOrder &corner_order);

  /// Of the monomials λ^α and the Whitney forms.
  Values raw_values(const Point &point) const;

  bool is_prism;
  std::vector<Powers> monomials;
  std::vector<Form> forms;
  /// Row after row: each function's coefficients in the monomials, or in the forms. Empty until they are known.
  std::vector<double> node_coefficients;
  std::vector<double> edge_coefficients;
};

/// Makes each element once, when it is first needed.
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
