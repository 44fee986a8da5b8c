#pragma once

#include "mesh/geometry.h"

#include <vector>

namespace heaviside
{
/// The Lagrange polynomials of these nodes, at x.
std::vector<double> lagrange_on(const std::vector<double> &nodes, double x);

/// A Gauss rule on the unit interval, and its tensor product on the unit cube.
struct Quadrature
{
  explicit Quadrature(int n_points_1d);

  int size() const { return static_cast<int>(points.size()); }

  /// The weights that interpolate values at the points to another point.
  std::vector<double> interpolation(const Point &point) const;

  /// [i][j]: the slope at the i-th point of the polynomial that is 1 at the j-th, in one dimension.
  std::vector<std::vector<double>> differentiation() const;

  std::vector<double> points_1d;
  std::vector<double> weights_1d;
  std::vector<Point> points;
  std::vector<double> weights;
};

/// The node, edge and face functions of degree p on the unit cube: H¹ → H(curl) → H(div).
///
/// They belong to the nodes, edges and faces of the subgrid of Gauss-Lobatto points ξ_0 … ξ_p. With the Lagrange
/// polynomials l_i and their histopolation partners h_i = -Σ_{k ≤ i} l_k', whose integral over [ξ_j, ξ_j+1] is δ_ij:
///
///     node          l_i(x) l_j(y) l_k(z)
///     edge along x  h_i(x) l_j(y) l_k(z) e_x      its unknown is the line integral along that edge
///     face across x l_i(x) h_j(y) h_k(z) e_x      its unknown is the flux through that face
///
/// The edge functions span the Nédélec space, and gradient and curl are the incidence matrices of the subgrid.
class Element
{
public:
  enum class Kind
  {
    edge,
    face
  };

  struct Edge
  {
    int direction;
    /// Of the node at which it starts.
    std::array<int, 3> index;
    std::array<int, 2> nodes;
  };

  /// The one nonzero component of each function, at one point.
  struct Values
  {
    std::vector<double> nodes;
    std::vector<double> edges;
    std::vector<double> faces;
  };

  explicit Element(int degree);

  int degree() const { return p; }
  int n_nodes() const { return (p + 1) * (p + 1) * (p + 1); }
  int n_edges() const { return 3 * p * (p + 1) * (p + 1); }
  int n_faces() const { return 3 * p * p * (p + 1); }

  /// The edges along x come first, then y, then z; so do the faces across x, y and z.
  const std::vector<Edge> &edges() const { return subgrid_edges; }

  /// The flux through a face is the sum of its first two edges minus the last two.
  const std::vector<std::array<int, 4>> &face_edges() const { return subgrid_faces; }

  /// The polynomials at x from which the functions of one kind and direction are made along one axis.
  std::vector<double> factors(Kind kind, int direction, int axis, double x) const;

  Values values(const Point &point) const;

  Point node_point(int node) const;

  /// In one dimension, for the Lagrange and the histopolation polynomials: the matrices that give the unknowns of the
  /// lower or the upper half from those of the whole, and that half's share of the way back.
  using Matrix = std::vector<std::vector<double>>;
  std::pair<Matrix, Matrix> embedding(int child) const;
  std::pair<Matrix, Matrix> restriction(int child) const;

  /// Of the box of the functions of one kind and direction.
  std::array<int, 3> sizes(Kind kind, int direction) const;

private:
  std::vector<double> lagrange(double x) const;
  std::vector<double> histopolation(double x) const;
  std::vector<double> histopolation_integrals(double from, double to) const;

  int p;
  std::vector<double> lobatto_points;
  std::vector<Edge> subgrid_edges;
  std::vector<std::array<int, 4>> subgrid_faces;
};
} // namespace heaviside
