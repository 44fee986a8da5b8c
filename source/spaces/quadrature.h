#pragma once

#include "mesh/reference_cell.h"

#include <functional>

namespace heaviside
{
/// Gives the values of several functions of one variable at x.
using LineFunctions = std::function<std::vector<double>(double x)>;

/// deal.II's Lagrange polynomials of these nodes if `derivative` is 0, and their slopes if it is 1.
LineFunctions lagrange_polynomials(const std::vector<double> &nodes, int derivative = 0);

/// The weights that interpolate values at the nodes to x. For many x, keep the result of `lagrange_polynomials`.
inline std::vector<double> lagrange_on(const std::vector<double> &nodes, double x)
{
  return lagrange_polynomials(nodes)(x);
}

/// The degree + 1 Gauss-Lobatto points of the unit interval.
std::vector<double> lobatto_points(int degree);

/// The Gauss rule with n points for ∫ (1 - x)^power f(x) dx over [0, 1]. It is exact for polynomials f up to the degree
/// 2 n - 1.
struct GaussRule
{
  explicit GaussRule(int n, int power = 0);

  std::vector<double> points;
  std::vector<double> weights;
  /// The Lagrange polynomials of the points.
  LineFunctions lagrange;
};

/// A product of Gauss rules on the unit cube, collapsed onto a reference cell (Stroud's conical product).
///
/// deal.II's symmetric rules for simplices have fewer points. But with these, every kind of cell has n³ points, and the
/// values there determine any polynomial of degree n - 1. So temperatures and material states can be kept at the
/// points.
struct Quadrature
{
  explicit Quadrature(int n_points_1d, Shape shape = Shape::hexahedron);

  int size() const { return static_cast<int>(points.size()); }

  /// The weights that interpolate values at the quadrature points to another point of the reference cell.
  std::vector<double> interpolation(const Point &point) const;

  /// The gradient of that interpolation, in reference coordinates, at one of the quadrature points. It is the sum of
  /// value × vector over the returned pairs of a quadrature point and a vector.
  std::vector<std::pair<int, Point>> differentiation(int point) const;

  const ReferenceCell &cell;
  /// The rule along each axis of the unit cube.
  std::array<GaussRule, 3> axes;
  /// The points in the reference cell, with the first axis running fastest.
  std::vector<Point> points;
  std::vector<double> weights;
};

/// Appends all products x_i y_j z_k to `products`, with i running fastest.
void append_products(const std::vector<double> &x, const std::vector<double> &y, const std::vector<double> &z,
                     std::vector<double> &products);
} // namespace heaviside
