#include "spaces/element.h"

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>

namespace heaviside
{
namespace
{
void append_products(const std::vector<double> &x, const std::vector<double> &y, const std::vector<double> &z,
                     std::vector<double> &products)
{
  for (const double z_factor : z)
    for (const double y_factor : y)
      for (const double x_factor : x)
        products.push_back(x_factor * y_factor * z_factor);
}

std::vector<double> coordinates(const dealii::Quadrature<1> &rule)
{
  std::vector<double> result;
  for (const dealii::Point<1> &point : rule.get_points())
    result.push_back(point[0]);
  return result;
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

std::vector<std::vector<double>> Quadrature::differentiation() const
{
  const std::size_t n = points_1d.size();
  std::vector<std::vector<double>> slopes(n, std::vector<double>(n, 0.));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j)
      if (j != i)
      {
        slopes[i][j] = 1 / (points_1d[j] - points_1d[i]);
        for (std::size_t k = 0; k < n; ++k)
          slopes[i][j] *= k == i || k == j ? 1 : (points_1d[i] - points_1d[k]) / (points_1d[j] - points_1d[k]);
        slopes[i][i] -= slopes[i][j];
      }
  return slopes;
}

Quadrature::Quadrature(int n_points_1d)
{
  const dealii::QGauss<1> rule(n_points_1d);
  points_1d = coordinates(rule);
  weights_1d = rule.get_weights();
  append_products(rule.get_weights(), rule.get_weights(), rule.get_weights(), weights);
  for (const double z : points_1d)
    for (const double y : points_1d)
      for (const double x : points_1d)
        points.push_back({x, y, z});
}

std::vector<double> Quadrature::interpolation(const Point &point) const
{
  std::vector<double> result;
  append_products(lagrange_on(points_1d, point[0]), lagrange_on(points_1d, point[1]), lagrange_on(points_1d, point[2]),
                  result);
  return result;
}

Element::Element(int degree)
  : p(degree)
  , lobatto_points(coordinates(dealii::QGaussLobatto<1>(degree + 1)))
{
  const auto next = [](std::array<int, 3> index, int direction)
  {
    ++index[direction];
    return index;
  };
  const auto edge_at = [&](const std::array<int, 3> &index, int direction)
  { return direction * (n_edges() / 3) + flatten(index, sizes(Kind::edge, direction)); };
  const std::array<int, 3> node_sizes = {p + 1, p + 1, p + 1};

  for (int d = 0; d < 3; ++d)
  {
    for (int edge = 0; edge < n_edges() / 3; ++edge)
    {
      const auto index = unflatten(edge, sizes(Kind::edge, d));
      subgrid_edges.push_back({d, index, {flatten(index, node_sizes), flatten(next(index, d), node_sizes)}});
    }
    const int u = (d + 1) % 3;
    const int v = (d + 2) % 3;
    for (int face = 0; face < n_faces() / 3; ++face)
    {
      const auto index = unflatten(face, sizes(Kind::face, d));
      subgrid_faces.push_back(
          {edge_at(index, u), edge_at(next(index, u), v), edge_at(next(index, v), u), edge_at(index, v)});
    }
  }
}

std::array<int, 3> Element::sizes(Kind kind, int direction) const
{
  const int across = kind == Kind::edge ? p + 1 : p;
  std::array<int, 3> result = {across, across, across};
  result[direction] = kind == Kind::edge ? p : p + 1;
  return result;
}

std::vector<double> Element::lagrange(double x) const
{
  return lagrange_on(lobatto_points, x);
}

std::vector<double> Element::histopolation_integrals(double from, double to) const
{
  std::vector<double> result(p);
  double sum = 0;
  for (int i = 0; i < p; ++i)
    result[i] = sum += lagrange(from)[i] - lagrange(to)[i];
  return result;
}

std::pair<Element::Matrix, Element::Matrix> Element::embedding(int child) const
{
  const auto in_parent = [&](int node) { return (child + lobatto_points[node]) / 2; };
  std::pair<Matrix, Matrix> result;
  for (int i = 0; i <= p; ++i)
    result.first.push_back(lagrange(in_parent(i)));
  for (int i = 0; i < p; ++i)
    result.second.push_back(histopolation_integrals(in_parent(i), in_parent(i + 1)));
  return result;
}

std::pair<Element::Matrix, Element::Matrix> Element::restriction(int child) const
{
  const auto in_child = [&](int node) { return std::clamp(2 * lobatto_points[node] - child, 0., 1.); };
  std::pair<Matrix, Matrix> result;
  for (int i = 0; i <= p; ++i)
    result.first.push_back((2 * i > p) == (child == 1) ? lagrange(in_child(i)) : std::vector<double>(p + 1, 0.));
  for (int i = 0; i < p; ++i)
    result.second.push_back(histopolation_integrals(in_child(i), in_child(i + 1)));
  return result;
}

Point Element::node_point(int node) const
{
  const auto [i, j, k] = unflatten(node, {p + 1, p + 1, p + 1});
  return {lobatto_points[i], lobatto_points[j], lobatto_points[k]};
}

std::vector<double> Element::histopolation(double x) const
{
  std::vector<double> result;
  double sum = 0;
  for (int i = 0; i < p; ++i)
  {
    // l_i' by the product rule, one factor at a time.
    double value = 1;
    double slope = 0;
    for (int j = 0; j <= p; ++j)
      if (j != i)
      {
        const double gap = lobatto_points[i] - lobatto_points[j];
        slope = (slope * (x - lobatto_points[j]) + value) / gap;
        value *= (x - lobatto_points[j]) / gap;
      }
    sum -= slope;
    result.push_back(sum);
  }
  return result;
}

std::vector<double> Element::factors(Kind kind, int direction, int axis, double x) const
{
  return sizes(kind, direction)[axis] == p ? histopolation(x) : lagrange(x);
}

Element::Values Element::values(const Point &point) const
{
  Values result;
  append_products(lagrange(point[0]), lagrange(point[1]), lagrange(point[2]), result.nodes);
  for (int d = 0; d < 3; ++d)
    for (const Kind kind : {Kind::edge, Kind::face})
      append_products(factors(kind, d, 0, point[0]), factors(kind, d, 1, point[1]), factors(kind, d, 2, point[2]),
                      kind == Kind::edge ? result.edges : result.faces);
  return result;
}
} // namespace heaviside
