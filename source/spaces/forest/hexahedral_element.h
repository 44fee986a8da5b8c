#pragma once

#include "spaces/element.h"

namespace heaviside
{
/// The element of degree p on the unit cube.
///
/// Its subgrid is the product of the Gauss-Lobatto points ξ_0 … ξ_p, and its flux functions belong to the subgrid's
/// faces. Let l_i be the Lagrange polynomials of those points. The *histopolation* polynomials h_i = -Σ_{k ≤ i} l_k'
/// have the integral δ_ij over [ξ_j, ξ_j+1]. The functions are:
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
    /// The indices (i, j, k) of the node at which the edge starts.
    std::array<int, 3> index;
    std::array<int, 2> nodes;
  };

  HexahedralElement(int degree, int n_points_1d);

  /// The subgrid's edges: those along x come first, then y, then z. The faces across x, y and z follow the same order.
  const std::vector<Edge> &edges() const { return subgrid_edges; }

  /// The four edges round each face of the subgrid. The flux through it is the sum of the first two minus the last two.
  const std::vector<std::array<int, 4>> &face_edges() const { return subgrid_faces; }

  /// The values at x of the l_i or the h_i: whichever the functions of this kind and direction have along `axis`.
  std::vector<double> factors(Kind kind, int direction, int axis, double x) const;

  Values values(const Point &point) const override;

  /// Matrices in one dimension between an interval and its lower (0) or upper (1) half, first for the l_i and second
  /// for the h_i. `embedding` gives the half's unknowns from those of the whole. `restriction` gives the half's share
  /// of the whole's unknowns.
  using Matrix = std::vector<std::vector<double>>;
  std::pair<Matrix, Matrix> embedding(int child) const;
  std::pair<Matrix, Matrix> restriction(int child) const;

  /// How many functions of one kind and direction there are along each axis.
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
