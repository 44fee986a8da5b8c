#include "spaces/quadrature.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

namespace heaviside
{
namespace
{
std::vector<double> coordinates(const dealii::Quadrature<1> &rule)
{
  std::vector<double> result;
  for (const dealii::Point<1> &point : rule.get_points())
    result.push_back(point[0]);
  return result;
}

/// The slopes of the Lagrange polynomials at the i-th node.
std::vector<double> slopes_at(const std::vector<double> &nodes, std::size_t i)
{
  std::vector<double> slopes(nodes.size(), 0.);
  for (std::size_t j = 0; j < nodes.size(); ++j)
    if (j != i)
    {
      slopes[j] = 1 / (nodes[j] - nodes[i]);
      for (std::size_t k = 0; k < nodes.size(); ++k)
        slopes[j] *= k == i || k == j ? 1 : (nodes[i] - nodes[k]) / (nodes[j] - nodes[k]);
      slopes[i] -= slopes[j];
    }
  return slopes;
}
} // namespace

std::vector<double> lagrange_on(const std::vector<double> &nodes, double x)
{
  std::vector<double> result(nodes.size(), 1.);
  for (std::size_t i = 0; i < nodes.size(); ++i)
    for (std::size_t j = 0; j < nodes.size(); ++j)
      if (j != i)
        result[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
  return result;
}

std::vector<double> lobatto_points(int degree)
{
  return coordinates(dealii::QGaussLobatto<1>(degree + 1));
}

void append_products(const std::vector<double> &x, const std::vector<double> &y, const std::vector<double> &z,
                     std::vector<double> &products)
{
  for (const double z_factor : z)
    for (const double y_factor : y)
      for (const double x_factor : x)
        products.push_back(x_factor * y_factor * z_factor);
}

GaussRule::GaussRule(int n, int power)
{
  const dealii::QGauss<1> plain(n + power);
  if (power == 0)
  {
    points = coordinates(plain);
    weights = plain.get_weights();
    return;
  }
  points = dealii::Polynomials::jacobi_polynomial_roots<double>(n, power, 0);
  weights.assign(n, 0.);
  for (unsigned int q = 0; q < plain.size(); ++q)
    for (int i = 0; i < n; ++i)
      weights[i] +=
          plain.weight(q) * std::pow(1 - plain.point(q)[0], power) * lagrange_on(points, plain.point(q)[0])[i];
}

Quadrature::Quadrature(int n_points_1d, Shape shape)
  : cell(ReferenceCell::of(shape))
  , axes{GaussRule(n_points_1d), GaussRule(n_points_1d, shape == Shape::hexahedron ? 0 : 1),
         GaussRule(n_points_1d, shape == Shape::tetrahedron ? 2 : 0)}
{
  // The rules' weights hold the determinant of the collapse.
  append_products(axes[0].weights, axes[1].weights, axes[2].weights, weights);
  for (const double w : axes[2].points)
    for (const double v : axes[1].points)
      for (const double u : axes[0].points)
        points.push_back(cell.from_cube({u, v, w}).position);
}

std::vector<double> Quadrature::interpolation(const Point &point) const
{
  const Point in_cube = cell.to_cube(point);
  std::vector<double> result;
  append_products(lagrange_on(axes[0].points, in_cube[0]), lagrange_on(axes[1].points, in_cube[1]),
                  lagrange_on(axes[2].points, in_cube[2]), result);
  return result;
}

std::vector<std::pair<int, Point>> Quadrature::differentiation(int point) const
{
  const auto n = static_cast<int>(axes[0].points.size());
  const Tensor back = inverse(cell.from_cube(cell.to_cube(points[point])).jacobian);
  std::vector<std::pair<int, Point>> result;
  for (int d = 0, stride = 1; d < 3; ++d, stride *= n)
  {
    const int place = point / stride % n;
    const std::vector<double> slopes = slopes_at(axes[d].points, place);
    for (int k = 0; k < n; ++k)
      result.emplace_back(point + (k - place) * stride, slopes[k] * back[d]);
  }
  return result;
}
} // namespace heaviside
