#include "spaces/spanning_tree.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

namespace heaviside
{
SpanningTree::SpanningTree(const CoarseMesh &mesh, std::vector<bool> is_wall, const std::vector<int> &levels, int seed)
  : mesh(mesh)
  , is_excluded(std::move(is_wall))
  , order(mesh.n_vertices())
{
  std::vector<int> starts(mesh.n_vertices());
  std::iota(starts.begin(), starts.end(), 0);
  if (seed != 0)
    std::shuffle(starts.begin(), starts.end(), std::mt19937(seed));
  for (int place = 0; place < mesh.n_vertices(); ++place)
    order[starts[place]] = place;
  std::stable_partition(starts.begin(), starts.end(), [&](int vertex) { return is_excluded[vertex]; });

  std::vector<int> ranks(mesh.n_entities, std::numeric_limits<int>::max());
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    for (const int entity : mesh.cells[cell].entities)
      ranks[entity] = is_excluded[entity] ? 0 : std::min(ranks[entity], 1 + levels[cell]);
  for (const DirectedEdge &step : grow_forest(mesh, ranks, starts))
    if (step.entity >= 0)
      is_excluded[step.entity] = true;
}

std::pair<int, int> SpanningTree::comb(const CoarseMesh::Cell &cell, const std::array<int, 3> &entity,
                                       const std::array<bool, 3> &is_allowed) const
{
  // Along the entity's first edge, towards that edge's first vertex.
  std::pair<int, int> first_edge = {mesh.n_vertices(), 0};
  std::pair<int, int> result;
  for (int corner = 0; corner < 8; ++corner)
  {
    std::array<int, 3> vertex = entity;
    for (int d = 0; d < 3; ++d)
      if (entity[d] == 1)
        vertex[d] = 2 * ((corner >> d) % 2);
    for (int d = 0; d < 3; ++d)
    {
      std::array<int, 3> neighbour = vertex;
      neighbour[d] = 2 - vertex[d];
      const std::pair<int, int> edge = {order[cell.entity(vertex)], order[cell.entity(neighbour)]};
      if (entity[d] == 1 && is_allowed[d] && edge < first_edge)
      {
        first_edge = edge;
        result = {d, vertex[d]};
      }
    }
  }
  return result;
}

std::vector<bool> SpanningTree::cotree(const Space &space) const
{
  std::vector<bool> result(space.edges.map.n_local(), false);
  std::vector<bool> is_done(result.size(), false);
  const int degree = space.element.degree();
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int local = 0; local < space.element.n_edges(); ++local)
    {
      const int edge = space.edges(cell, local);
      if (is_done[edge] || is_excluded[space.edges.carriers[edge]])
        continue;
      is_done[edge] = true;
      const Mesh::Cell &box = space.mesh.cells()[cell];
      const Element::Edge &shape = space.element.edges()[local];
      std::array<bool, 3> extends{};
      for (int d = 0; d < 3; ++d)
        extends[d] = d == shape.direction || shape.index[d] % degree != 0;
      const std::array<int, 3> carrier = space.carrier_index(cell, shape);
      const auto [direction, end] = comb(mesh.cells[box.coarse], carrier, extends);

      // The teeth of a comb stop one edge short of the far end, unless they go on to tie the vertex there.
      const bool is_last = shape.index[direction] == (end == 0 ? degree - 1 : 0);
      const bool ties_vertex = is_last && std::count(extends.begin(), extends.end(), true) == 1 &&
                               box.place[direction] != (end == 0 ? box.divisions - 1 : 0) &&
                               !space.nodes.constraints.is_hanging(space.nodes(cell, shape.nodes[end == 0 ? 1 : 0])) &&
                               comb(mesh.cells[box.coarse], carrier, {true, true, true}).first == direction;
      result[edge] = shape.direction != direction || (is_last && !ties_vertex);
    }
  return result;
}

Loops SpanningTree::loops() const
{
  return find_loops(mesh, is_excluded, std::vector<bool>(mesh.n_entities, true));
}

Vector path_integral(const Space &space, const std::vector<DirectedEdge> &path)
{
  std::vector<int> start_of_entity(space.mesh.coarse().n_entities, -1);
  for (const DirectedEdge &step : path)
    start_of_entity[step.entity] = step.from;

  Vector::Part weights(space.edges.map.n_owned(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int local = 0; local < space.element.n_edges(); ++local)
    {
      const int edge = space.edges(cell, local);
      const int start = start_of_entity[space.edges.carriers[edge]];
      if (start < 0 || edge >= space.edges.map.n_owned() || space.edges.constraints.is_hanging(edge))
        continue;
      const Element::Edge &shape = space.element.edges()[local];
      std::array<int, 3> tail = space.carrier_index(cell, shape);
      tail[shape.direction] = 0;
      const bool is_forward = space.mesh.coarse().cells[space.mesh.cells()[cell].coarse].entity(tail) == start;
      weights[edge] = is_forward ? space.sign(cell, local) : -space.sign(cell, local);
    }
  return Vector(std::move(weights));
}
} // namespace heaviside
