#include "spaces/space.h"

namespace heaviside
{
namespace
{
/// In the lattice of 2p + 1 points a direction, nodes have even indices and edges lie half-way between them.
std::array<int, 3> lattice_point_of(const std::array<int, 3> &node)
{
  return {2 * node[0], 2 * node[1], 2 * node[2]};
}

std::array<int, 3> lattice_point_of(const Element::Edge &edge)
{
  std::array<int, 3> point = lattice_point_of(edge.index);
  ++point[edge.direction];
  return point;
}
} // namespace

Space::Space(const Mesh &mesh, int degree)
  : mesh(mesh)
  , element(degree)
  , quadrature(std::max(degree + 1, mesh.coarse().is_curved() ? 3 : 2)) // three points get a curved cell's volume right
  , paths(dissect(mesh))
{
  std::vector<std::array<int, 3>> node_points(element.n_nodes());
  for (int node = 0; node < element.n_nodes(); ++node)
    node_points[node] = lattice_point_of(unflatten(node, {degree + 1, degree + 1, degree + 1}));
  std::vector<std::array<int, 3>> edge_points;
  for (const Element::Edge &edge : element.edges())
    edge_points.push_back(lattice_point_of(edge));
  const Mesh::Lattice lattice = mesh.number_lattice(2 * degree);
  nodes = number(lattice, node_points);
  edges = number(lattice, edge_points);

  edge_ends.resize(edges.map.n_local());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int edge = 0; edge < element.n_edges(); ++edge)
    {
      const int from = nodes(cell, element.edges()[edge].nodes[0]);
      const int to = nodes(cell, element.edges()[edge].nodes[1]);
      const bool is_aligned = nodes.map.global(from) < nodes.map.global(to);
      signs.push_back(is_aligned ? 1 : -1);
      edge_ends[edges(cell, edge)] = is_aligned ? std::array{from, to} : std::array{to, from};
    }
  for (const Point &point : quadrature.points)
    values_at_quadrature.push_back(element.values(point));
}

Space::Unknowns Space::number(const Mesh::Lattice &lattice, const std::vector<std::array<int, 3>> &lattice_points) const
{
  const int side = 2 * element.degree() + 1;
  std::vector<int> indices;
  indices.reserve(mesh.n_cells() * lattice_points.size());
  for (std::size_t cell = 0; cell < mesh.cells().size(); ++cell)
    for (const auto &point : lattice_points)
      indices.push_back(lattice.numbers[cell * side * side * side + flatten(point, {side, side, side})]);

  // Each rank renumbers the lattice points that it owns, and tells the others.
  const IndexMap lattice_map(lattice.n_owned, indices);
  Vector::Part numbers(lattice.n_owned, -1.);
  int n_owned = 0;
  for (int &index : indices)
  {
    index = lattice_map.local(index);
    if (index < lattice.n_owned && numbers[index] < 0)
      numbers[index] = n_owned++;
  }
  const int first = IndexMap(n_owned).first_owned();
  for (double &number : numbers)
    number += first;
  numbers = lattice_map.with_ghosts(std::move(numbers));
  for (int &index : indices)
    index = static_cast<int>(numbers[index]);

  Unknowns result{IndexMap(n_owned, indices), {}, std::move(indices), lattice_points.size()};
  result.carriers.resize(result.map.n_local());
  auto index = result.of_cells.begin();
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (const auto &point : lattice_points)
    {
      *index = result.map.local(*index);
      result.carriers[*index++] = mesh.coarse().cells[mesh.cells()[cell].coarse].entity(carrier_index(cell, point));
    }
  return result;
}

std::array<int, 3> Space::carrier_index(int cell, const std::array<int, 3> &lattice_point) const
{
  const Mesh::Cell &box = mesh.cells()[cell];
  const int span = 2 * element.degree();
  std::array<int, 3> index{};
  for (int d = 0; d < 3; ++d)
  {
    const int coordinate = box.place[d] * span + lattice_point[d];
    index[d] = coordinate == 0 ? 0 : (coordinate == box.divisions * span ? 2 : 1);
  }
  return index;
}

std::array<int, 3> Space::carrier_index(int cell, const Element::Edge &edge) const
{
  return carrier_index(cell, lattice_point_of(edge));
}

std::vector<Point> Space::node_positions() const
{
  std::vector<Point> positions(nodes.map.n_local());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int node = 0; node < element.n_nodes(); ++node)
      positions[nodes(cell, node)] = mesh.map(cell, element.node_point(node)).position;
  return positions;
}

Vector Space::gradient(const Vector &nodal) const
{
  std::vector<Vector::Part> parts;
  for (const Vector::Part &owned : nodal.parts())
  {
    const Vector::Part values = nodes.map.with_ghosts(owned);
    Vector::Part &differences = parts.emplace_back(edges.map.n_owned());
    for (int edge = 0; edge < edges.map.n_owned(); ++edge)
      differences[edge] = values[edge_ends[edge][1]] - values[edge_ends[edge][0]];
  }
  return Vector(std::move(parts));
}

Vector Space::node_load(const std::vector<int> &cells, const std::function<double(int, const Point &)> &f) const
{
  Vector::Part load(nodes.map.n_local(), 0.);
  for (const int cell : cells)
    for (int q = 0; q < quadrature.size(); ++q)
    {
      const MappedPoint point = mesh.map(cell, quadrature.points[q]);
      const double weight = f(cell, point.position) * determinant(point.jacobian) * quadrature.weights[q];
      for (int node = 0; node < element.n_nodes(); ++node)
        load[nodes(cell, node)] += weight * values_at_quadrature[q].nodes[node];
    }
  return Vector(nodes.map.summed(std::move(load)));
}

Vector Space::edge_load(const std::vector<int> &cells, const std::function<Point(int, const Point &, double)> &f) const
{
  Vector::Part load(edges.map.n_local(), 0.);
  for (const int cell : cells)
    for (int q = 0; q < quadrature.size(); ++q)
    {
      // An edge function is J⁻ᵀ ŵ, so f·w = (J⁻¹ f)·ŵ.
      const MappedPoint point = mesh.map(cell, quadrature.points[q]);
      const double volume = determinant(point.jacobian) * quadrature.weights[q];
      const Point value = f(cell, point.position, volume);
      const Tensor back = inverse(point.jacobian);
      Point pulled_back{};
      for (int d = 0; d < 3; ++d)
        pulled_back[d] = volume * (back[d][0] * value[0] + back[d][1] * value[1] + back[d][2] * value[2]);
      for (int edge = 0; edge < element.n_edges(); ++edge)
        load[edges(cell, edge)] +=
            sign(cell, edge) * pulled_back[element.edges()[edge].direction] * values_at_quadrature[q].edges[edge];
    }
  return Vector(edges.map.summed(std::move(load)));
}
} // namespace heaviside
