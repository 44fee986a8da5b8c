#include "spaces/forest/forest_space.h"

#include "base/ranges.h"

#include <algorithm>

namespace heaviside
{
namespace
{
/// The point of a cell's lattice that stands for a node of its subgrid, or for an edge.
std::array<int, 3> lattice_point_of(const std::array<int, 3> &node)
{
  return {2 * node[0], 2 * node[1], 2 * node[2]};
}

std::array<int, 3> lattice_point_of(const HexahedralElement::Edge &edge)
{
  std::array<int, 3> point = lattice_point_of(edge.index);
  ++point[edge.direction];
  return point;
}
} // namespace

ForestSpace::ForestSpace(const Forest &forest, int degree)
  : Space(forest, degree)
  , hexahedron(degree, n_points_1d)
{
  elements.assign(mesh.n_cells(), &hexahedron);
  std::vector<std::array<int, 3>> node_points(hexahedron.n_nodes());
  for (int node = 0; node < hexahedron.n_nodes(); ++node)
    node_points[node] = lattice_point_of(unflatten(node, {degree + 1, degree + 1, degree + 1}));
  std::vector<std::array<int, 3>> edge_points;
  for (const HexahedralElement::Edge &edge : hexahedron.edges())
    edge_points.push_back(lattice_point_of(edge));
  const Forest::Lattice lattice = forest.number_lattice(2 * degree);
  std::array<std::vector<std::vector<int>>, 2> masters;
  nodes = number(lattice, node_points, masters[0]);
  edges = number(lattice, edge_points, masters[1]);
  nodes.constraints.keeps_constants = true;

  orient_edges();
  for (std::size_t index = 0; index < lattice.hanging.size(); ++index)
    constrain(lattice.hanging[index], masters[0][index], masters[1][index]);
}

Space::Unknowns ForestSpace::number(const Forest::Lattice &lattice,
                                    const std::vector<std::array<int, 3>> &lattice_points,
                                    std::vector<std::vector<int>> &masters) const
{
  const int side = 2 * degree + 1;
  std::vector<int> indices(mesh.n_cells() * lattice_points.size());
  for_each_index(mesh.n_cells(),
                 [&](std::size_t cell)
                 {
                   int *index = &indices[cell * lattice_points.size()];
                   for (const auto &point : lattice_points)
                     *index++ = lattice.numbers[cell * side * side * side + flatten(point, {side, side, side})];
                 });

  const std::size_t n_in_cells = indices.size();
  for (const Forest::Lattice::Hanging &hanging : lattice.hanging)
  {
    std::vector<int> &own = masters.emplace_back();
    for (const auto &point : lattice_points)
      if (own.emplace_back(hanging.parent_numbers[flatten(point, {side, side, side})]) >= 0)
        indices.push_back(own.back());
  }

  // Each rank renumbers the lattice points that it owns, and tells the others.
  const IndexMap lattice_map(lattice.n_owned, indices);
  Vector::Part numbers(lattice.n_owned, -1.);
  int n_owned = 0;
  lattice_map.localise(indices);
  for (const int index : indices)
    if (index < lattice.n_owned && numbers[index] < 0)
      numbers[index] = n_owned++;
  const int first = IndexMap(n_owned).first_owned();
  for (double &number : numbers)
    number += first;
  numbers = lattice_map.with_ghosts(std::move(numbers));
  for_each_index(indices.size(), [&](std::size_t k) { indices[k] = static_cast<int>(numbers[indices[k]]); });

  Unknowns result{IndexMap(n_owned, indices), {}, std::move(indices)};
  result.most_a_cell = static_cast<int>(lattice_points.size());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    result.starts.push_back(result.starts.back() + lattice_points.size());
  result.map.localise(result.of_cells);
  result.entities.assign(result.map.n_local(), -1);
  auto index = result.of_cells.begin();
  const auto find_entity = [&](const Mesh::Cell &box, const Index &point)
  {
    if (int &entity = result.entities[*index]; entity < 0)
      entity = mesh.coarse().cells[box.coarse].entities[flatten(entity_index(box, point), {3, 3, 3})];
    return *index++;
  };
  for (const Mesh::Cell &box : mesh.cells())
    for (const auto &point : lattice_points)
      find_entity(box, point);
  for (std::size_t hanging = 0; hanging < masters.size(); ++hanging)
    for (std::size_t point = 0; point < lattice_points.size(); ++point)
      if (masters[hanging][point] >= 0)
        masters[hanging][point] =
            find_entity(mesh.cells()[lattice.hanging[hanging].cell].parent(), lattice_points[point]);
  result.of_cells.resize(n_in_cells);
  return result;
}

void ForestSpace::constrain(const Forest::Lattice::Hanging &hanging, const std::vector<int> &master_nodes,
                            const std::vector<int> &master_edges)
{
  const int p = degree;
  const Index child = mesh.cells()[hanging.cell].child_index();
  const std::array embeddings = {hexahedron.embedding(0), hexahedron.embedding(1)};
  // Whether a point of the cell's lattice lies within a face or an edge that the parent shares with a coarser cell.
  const auto hangs = [&](const Index &point)
  {
    Index centre{};
    for (int d = 0; d < 3; ++d)
      centre[d] = point[d] == 2 * p * child[d] ? point[d] : p;
    return std::count(centre.begin(), centre.end(), p) > 0 &&
           hanging.parent_numbers[flatten(centre, {2 * p + 1, 2 * p + 1, 2 * p + 1})] >= 0;
  };
  // The weight of a master is a product of the embeddings in one dimension. `edge_direction` is -1 for a node.
  const auto weight = [&](const Index &own, const Index &master, int edge_direction)
  {
    double product = 1;
    for (int d = 0; d < 3; ++d)
      product *= (d == edge_direction ? embeddings[child[d]].second : embeddings[child[d]].first)[own[d]][master[d]];
    return std::abs(product) < 1e-13 ? 0 : product;
  };

  const Index sizes = {p + 1, p + 1, p + 1};
  for (int node = 0; node < hexahedron.n_nodes(); ++node)
    if (hangs(lattice_point_of(unflatten(node, sizes))))
    {
      Constraints::Row row;
      for (int master = 0; master < hexahedron.n_nodes(); ++master)
        if (const double value = weight(unflatten(node, sizes), unflatten(master, sizes), -1); value != 0)
          row.emplace_back(master_nodes[master], value);
      nodes.constraints.add(nodes(hanging.cell, node), row);
    }
  for (int edge = 0; edge < hexahedron.n_edges(); ++edge)
    if (const HexahedralElement::Edge &own = hexahedron.edges()[edge]; hangs(lattice_point_of(own)))
    {
      Constraints::Row row;
      for (int master = 0; master < hexahedron.n_edges(); ++master)
        if (const HexahedralElement::Edge &other = hexahedron.edges()[master]; other.direction == own.direction)
          if (const double value = sign(hanging.cell, edge) * weight(own.index, other.index, own.direction); value != 0)
          {
            const bool is_aligned =
                nodes.map.global(master_nodes[other.nodes[0]]) < nodes.map.global(master_nodes[other.nodes[1]]);
            row.emplace_back(master_edges[master], is_aligned ? value : -value);
          }
      edges.constraints.add(edges(hanging.cell, edge), row);
    }
}

ForestSpace::Index ForestSpace::entity_index(const Mesh::Cell &box, const Index &lattice_point) const
{
  const int span = 2 * degree;
  std::array<int, 3> index{};
  for (int d = 0; d < 3; ++d)
  {
    const int coordinate = box.place[d] * span + lattice_point[d];
    index[d] = coordinate == 0 ? 0 : (coordinate == box.divisions * span ? 2 : 1);
  }
  return index;
}

std::array<int, 3> ForestSpace::entity_index(int cell, const HexahedralElement::Edge &edge) const
{
  return entity_index(mesh.cells()[cell], lattice_point_of(edge));
}
} // namespace heaviside
