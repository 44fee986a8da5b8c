#include "spaces/forest/hexahedral_element.h"

#include <algorithm>

namespace heaviside
{
HexahedralElement::HexahedralElement(int degree, int n_points_1d)
  : Element(Shape::hexahedron, degree, n_points_1d)
  , p(degree)
  , lobatto(lobatto_points(degree))
  , lagrange(lagrange_polynomials(lobatto))
  , lagrange_slopes(lagrange_polynomials(lobatto, 1))
{
  for (const auto &[i, j, k] : quadrature.cell.lattice(p))
    node_points.push_back({lobatto[i], lobatto[j], lobatto[k]});
  const int edges_a_direction = p * (p + 1) * (p + 1);
  const auto next = [](std::array<int, 3> index, int direction)
  {
    ++index[direction];
    return index;
  };
  const auto edge_at = [&](const std::array<int, 3> &index, int direction)
  { return direction * edges_a_direction + flatten(index, sizes(Kind::edge, direction)); };
  const std::array<int, 3> node_sizes = {p + 1, p + 1, p + 1};

  for (int d = 0; d < 3; ++d)
  {
    for (int edge = 0; edge < edges_a_direction; ++edge)
    {
      const auto index = unflatten(edge, sizes(Kind::edge, d));
      subgrid_edges.push_back({d, index, {flatten(index, node_sizes), flatten(next(index, d), node_sizes)}});
    }
    const int u = (d + 1) % 3;
    const int v = (d + 2) % 3;
    for (int face = 0; face < p * p * (p + 1); ++face)
    {
      const auto index = unflatten(face, sizes(Kind::flux, d));
      subgrid_faces.push_back(
          {edge_at(index, u), edge_at(next(index, u), v), edge_at(next(index, v), u), edge_at(index, v)});
    }
  }
  for (const Edge &edge : subgrid_edges)
    edge_ends.push_back(edge.nodes);
  for (const std::array<int, 4> &rim : subgrid_faces)
    loops.push_back({{rim[0], 1}, {rim[1], 1}, {rim[2], -1}, {rim[3], -1}});

  std::vector<Values> at_quadrature;
  for (const Point &point : quadrature.points)
    at_quadrature.push_back(HexahedralElement::values(point));
  tabulate(std::move(at_quadrature));
}

std::array<int, 3> HexahedralElement::sizes(Kind kind, int direction) const
{
  const int across = kind == Kind::edge ? p + 1 : p;
  std::array<int, 3> result = {across, across, across};
  result[direction] = kind == Kind::edge ? p : p + 1;
  return result;
}

std::vector<double> HexahedralElement::histopolation_integrals(double from, double to) const
{
  std::vector<double> result(p);
  double sum = 0;
  for (int i = 0; i < p; ++i)
    result[i] = sum += lagrange(from)[i] - lagrange(to)[i];
  return result;
}

std::pair<HexahedralElement::Matrix, HexahedralElement::Matrix> HexahedralElement::embedding(int child) const
{
  const auto in_parent = [&](int node) { return (child + lobatto[node]) / 2; };
  std::pair<Matrix, Matrix> result;
  for (int i = 0; i <= p; ++i)
    result.first.push_back(lagrange(in_parent(i)));
  for (int i = 0; i < p; ++i)
    result.second.push_back(histopolation_integrals(in_parent(i), in_parent(i + 1)));
  return result;
}

std::pair<HexahedralElement::Matrix, HexahedralElement::Matrix> HexahedralElement::restriction(int child) const
{
  const auto in_child = [&](int node) { return std::clamp(2 * lobatto[node] - child, 0., 1.); };
  std::pair<Matrix, Matrix> result;
  for (int i = 0; i <= p; ++i)
    result.first.push_back((2 * i > p) == (child == 1) ? lagrange(in_child(i)) : std::vector<double>(p + 1, 0.));
  for (int i = 0; i < p; ++i)
    result.second.push_back(histopolation_integrals(in_child(i), in_child(i + 1)));
  return result;
}

std::vector<double> HexahedralElement::histopolation(double x) const
{
  std::vector<double> result = lagrange_slopes(x);
  result.pop_back();
  double sum = 0;
  for (double &value : result)
    value = sum -= value;
  return result;
}

std::vector<double> HexahedralElement::factors(Kind kind, int direction, int axis, double x) const
{
  return sizes(kind, direction)[axis] == p ? histopolation(x) : lagrange(x);
}

Element::Values HexahedralElement::values(const Point &point) const
{
  Values result;
  append_products(lagrange(point[0]), lagrange(point[1]), lagrange(point[2]), result.nodes);
  for (int d = 0; d < 3; ++d)
    for (const Kind kind : {Kind::edge, Kind::flux})
      append_products(factors(kind, d, 0, point[0]), factors(kind, d, 1, point[1]), factors(kind, d, 2, point[2]),
                      kind == Kind::edge ? result.edges : result.fluxes);
  return result;
}
} // namespace heaviside
