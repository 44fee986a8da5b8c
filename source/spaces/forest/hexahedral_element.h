#pragma once

#include "spaces/element.h"

namespace heaviside
{
/// The element of degree p on the unit cube. Its flux functions belong to faces.
///
/// They belong to the nodes, edges and faces of the subgrid of Gauss-Lobatto points ξ_0 … ξ_p. With the Lagrange
/// polynomials l_i and their histopolation partners h_i = -Σ_{k ≤ i} l_k', whose integral over [ξ_j, ξ_j+1] is δ_ij:
///
///     node          l_i(x) l_j(y) l_k(z)
///     edge along x  h_i(x) l_j(y) l_k(z) e_x      its unknown is the line integral along that edge
///     face across x l_i(x) h_j(y) h_k(z) e_x      its unknown is the flux through that face
///
/// The edge functions span the Nédélec space, and gradient and curl are the incidence matrices of the subgrid.
class HexahedralElement : public Element
{
public:
  struct Edge
  {
    int direction;
    /// Of the node at which it starts.
    std::array<int, 3> index;
    std::array<int, 2> nodes;
  };

  HexahedralElement(int degree, int n_points_1d);

  /// The edges along x come first, then y, then z; so do the faces across x, y and z.
  const std::vector<Edge> &edges() const { return subgrid_edges; }

  /// The flux through a face is the sum of its first two edges minus the last two.
  const std::vector<std::array<int, 4>> &face_edges() const { return subgrid_faces; }

  /// The polynomials at x from which the functions of one kind and direction are made along one axis.
  std::vector<double> factors(Kind kind, int direction, int axis, double x) const;

  Values values(const Point &point) const override;

  /// In one dimension, for the Lagrange and the histopolation polynomials: the matrices that give the unknowns of the
  /// lower or the upper half from those of the whole, and that half's share of the way back.
  using Matrix = std::vector<std::vector<double>>;
  std::pair<Matrix, Matrix> embedding(int child) const;
  std::pair<Matrix, Matrix> restriction(int child) const;

  /// Of the box of the functions of one kind and direction.
  std::array<int, 3> sizes(Kind kind, int direction) const;

private:
  std::vector<double> histopolation(double x) const;
  std::vector<double> histopolation_integrals(double from, double to) const;

  int p;
  std::vector<double> lobatto;
  LineFunctions lagrange;
  LineFunctions lagrange_slopes;
  std::vector<Edge> subgrid_edges;
  std::vector<std::array<int, 4>> subgrid_faces;
};
} // namespace heaviside
