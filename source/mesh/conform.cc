#include "mesh/conform.h"

#include "mesh/described_cell.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
/// Replaces each hexahedron of order 3 by one of order 2, the highest that a coarse mesh takes.
void lower_cubic_hexahedra(MeshDescription &mesh)
{
  const ReferenceCell &cube = ReferenceCell::of(Shape::hexahedron);
  // Neighbours must share the new nodes. So each new node is identified by the lowest of the old nodes that lie nearest
  // to it, which the neighbours share as well.
  std::map<int, int> new_nodes;
  for (MeshDescription::Cell &cell : mesh.cells)
    if (cell.nodes.size() == cube.lattice(3).size())
    {
      const std::vector<Point> positions = map_of(mesh, cell.nodes).nodes_of_order(2);
      std::vector<int> nearest(positions.size(), static_cast<int>(mesh.nodes.size()));
      for (std::size_t node = 0; node < cell.nodes.size(); ++node)
      {
        const auto [i, j, k] = cube.lattice(3)[node];
        int &lowest = nearest[flatten({(i + 1) / 2, (j + 1) / 2, (k + 1) / 2}, {3, 3, 3})];
        lowest = std::min(lowest, cell.nodes[node]);
      }
      for (std::size_t node = 0; node < nearest.size(); ++node)
        if (const LatticePoint &point = cube.lattice(2)[node]; std::count(point.begin(), point.end(), 1) > 0)
        {
          const auto [entry, is_new] = new_nodes.emplace(nearest[node], mesh.nodes.size());
          if (is_new)
            mesh.nodes.push_back(positions[node]);
          nearest[node] = entry->second;
        }
      cell.nodes = nearest;
    }
  if (!new_nodes.empty())
    log_note("The hexahedra of third order in " + mesh.file + " are taken as of second order");
}
} // namespace

bool has_tetrahedra(const MeshDescription &mesh)
{
  return std::any_of(mesh.cells.begin(), mesh.cells.end(),
                     [](const auto &cell) { return CellKind::of(cell.nodes.size()).shape == Shape::tetrahedron; });
}

MeshDescription conform(MeshDescription mesh)
{
  if (mesh.cells.empty())
    throw InputError({mesh.file}, "the mesh has no cells");
  std::set<std::optional<Shape>> shapes;
  for (const MeshDescription::Cell &cell : mesh.cells)
  {
    const CellKind kind = CellKind::of(cell.nodes.size());
    if (kind.order == 0)
      throw InputError({mesh.file, cell.line}, "no kind of cell has " + std::to_string(cell.nodes.size()) + " nodes");
    shapes.insert(kind.shape);
  }
  if (shapes.count(std::nullopt) > 0 || (shapes.count(Shape::hexahedron) > 0 && shapes.size() > 1))
  {
    log_note(mesh.file + " has pyramids, or hexahedra beside other cells, so all its cells are split into tetrahedra");
    return split_into_tetrahedra(mesh);
  }
  if (shapes.count(Shape::hexahedron) > 0)
  {
    lower_cubic_hexahedra(mesh);
    for (MeshDescription::Boundary &boundary : mesh.boundaries)
      boundary.members.erase(std::remove_if(boundary.members.begin(), boundary.members.end(),
                                            [](const auto &face) { return face[3] < 0; }),
                             boundary.members.end());
  }
  return mesh;
}
} // namespace heaviside
