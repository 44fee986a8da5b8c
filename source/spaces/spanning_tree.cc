#include "spaces/spanning_tree.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>

namespace heaviside
{
SpanningTree::SpanningTree(const CoarseMesh &mesh, std::vector<bool> is_wall, const std::vector<int> &contrast_ranks,
                           int seed)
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

  std::vector<int> costs(mesh.n_entities, std::numeric_limits<int>::max());
  for (std::size_t part = 0; part < contrast_ranks.size(); ++part)
    if (contrast_ranks[part] >= 0)
      for (const int entity : mesh.entities_of_part(part))
        costs[entity] = is_excluded[entity] ? 0 : std::min(costs[entity], 1 + contrast_ranks[part]);
  for (const DirectedEdge &step : grow_forest(mesh, costs, starts))
    if (step.entity >= 0)
      is_excluded[step.entity] = true;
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
    for (int local = 0; local < space.edges.count(cell); ++local)
    {
      const int edge = space.edges(cell, local);
      const int start = start_of_entity[space.edges.entities[edge]];
      if (start < 0 || edge >= space.edges.map.n_owned() || space.edges.constraints.is_hanging(edge))
        continue;
      // The corner function of the step's first vertex falls along the step, which tells whether this edge points the
      // same way.
      const CoarseMesh::Cell &coarse = space.mesh.coarse_cell(cell);
      int corner = 0;
      while (coarse.vertex(corner) != start)
        ++corner;
      const auto nearness = [&](int end)
      {
        const Point &node = space.element(cell).node_points[space.element(cell).edge_ends[local][end]];
        return coarse.reference_cell().corner_function(corner, space.mesh.cells()[cell].in_coarse(node)).first;
      };
      const bool is_forward = nearness(0) > nearness(1);
      weights[edge] = is_forward ? space.sign(cell, local) : -space.sign(cell, local);
    }
  return Vector(std::move(weights));
}
} // namespace heaviside
