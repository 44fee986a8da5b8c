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

} // namespace

LineFunctions lagrange_polynomials(const std::vector<double> &nodes, int derivative)
{
  const std::vector<dealii::Point<1>> points(nodes.begin(), nodes.end());
  return [basis = dealii::Polynomials::generate_complete_Lagrange_basis(points), derivative](double x)
  {
    std::vector<double> result(basis.size());
    std::array<double, 2> value_and_slope{};
    for (std::size_t i = 0; i < basis.size(); ++i)
    {
      basis[i].value(x, derivative, value_and_slope.data());
      result[i] = value_and_slope[derivative];
    }
    return result;
  };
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
  points = power == 0 ? coordinates(plain) : dealii::Polynomials::jacobi_polynomial_roots<double>(n, power, 0);
  lagrange = lagrange_polynomials(points);
  weights = power == 0 ? plain.get_weights() : std::vector<double>(n, 0.);
  for (unsigned int q = 0; power > 0 && q < plain.size(); ++q)
    for (int i = 0; i < n; ++i)
      weights[i] += plain.weight(q) * std::pow(1 - plain.point(q)[0], power) * lagrange(plain.point(q)[0])[i];
}

Quadrature::Quadrature(int n_points_1d, Shape shape)
  : cell(ReferenceCell::of(shape))
  , axes{GaussRule(n_points_1d), GaussRule(n_points_1d, shape == Shape::hexahedron ? 0 : 1),
         GaussRule(n_points_1d, shape == Shape::tetrahedron ? 2 : 0)}
{
  // The factors (1 - x)^power of the rules make up the Jacobian determinant of the collapse, so the weights need no
  // other.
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
  append_products(axes[0].lagrange(in_cube[0]), axes[1].lagrange(in_cube[1]), axes[2].lagrange(in_cube[2]), result);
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
    const std::vector<double> slopes = lagrange_polynomials(axes[d].points, 1)(axes[d].points[place]);
    for (int k = 0; k < n; ++k)
      result.emplace_back(point + (k - place) * stride, slopes[k] * back[d]);
  }
  return result;
}
} // namespace heaviside
