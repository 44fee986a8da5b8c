#include "spaces/forest/forest_space.h"
#include "spaces/spanning_tree.h"

#include <algorithm>

namespace heaviside
{
namespace
{
/// Within a coarse entity the tree is a *comb*: parallel lines of edges, its teeth, that tie the inner nodes to one
/// side of the entity. This returns the direction of the teeth, among the allowed ones, and the end (0 or 2) that they
/// are tied to. `entity` is an index into the 3 x 3 x 3 box of the cell's entities.
std::pair<int, int> comb(const SpanningTree &tree, const CoarseMesh::Cell &cell, const std::array<int, 3> &entity,
                         const std::array<bool, 3> &is_allowed)
{
  // The teeth run along the entity's edge that comes first in `tree.order`, towards that edge's first vertex. All cells
  // that share the entity agree on that.
  std::pair<int, int> first_edge = {tree.mesh.n_vertices(), 0};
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
      const std::pair<int, int> edge = {tree.order[cell.entities[flatten(vertex, {3, 3, 3})]],
                                        tree.order[cell.entities[flatten(neighbour, {3, 3, 3})]]};
      if (entity[d] == 1 && is_allowed[d] && edge < first_edge)
      {
        first_edge = edge;
        result = {d, vertex[d]};
      }
    }
  }
  return result;
}
} // namespace

/// The tree of the coarse mesh is extended in two stages. Each vertex of the refined mesh within a coarse edge, face or
/// cell is tied towards the rim of that coarse entity. Each other node is tied towards the rim of the refined edge,
/// face or cell that it lies in. The directions depend on the coarse entity alone, so the ranks need not communicate.
/// No tree edge leads to a hanging node, since its masters fix it.
std::vector<bool> ForestSpace::cotree(const SpanningTree &tree) const
{
  std::vector<bool> result(edges.map.n_local(), false);
  std::vector<bool> is_done(result.size(), false);
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int local = 0; local < hexahedron.n_edges(); ++local)
    {
      const int edge = edges(cell, local);
      if (is_done[edge] || tree.is_excluded[edges.entities[edge]])
        continue;
      is_done[edge] = true;
      const Mesh::Cell &box = mesh.cells()[cell];
      const HexahedralElement::Edge &shape = hexahedron.edges()[local];
      // The directions in which the refined edge, face or cell that holds this subgrid edge extends.
      std::array<bool, 3> extends{};
      for (int d = 0; d < 3; ++d)
        extends[d] = d == shape.direction || shape.index[d] % degree != 0;
      const std::array<int, 3> entity = entity_index(cell, shape);
      const auto [direction, end] = comb(tree, mesh.coarse_cell(cell), entity, extends);

      // The teeth of a comb stop one edge short of the far end, unless they go on to tie the vertex there.
      const bool is_last = shape.index[direction] == (end == 0 ? degree - 1 : 0);
      const bool ties_vertex = is_last && std::count(extends.begin(), extends.end(), true) == 1 &&
                               box.place[direction] != (end == 0 ? box.divisions - 1 : 0) &&
                               !nodes.constraints.is_hanging(nodes(cell, shape.nodes[end == 0 ? 1 : 0])) &&
                               comb(tree, mesh.coarse_cell(cell), entity, {true, true, true}).first == direction;
      result[edge] = shape.direction != direction || (is_last && !ties_vertex);
    }
  return result;
}
} // namespace heaviside
