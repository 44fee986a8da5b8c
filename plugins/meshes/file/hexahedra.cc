#include "hexahedra.h"

#include "tetrahedra.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside::mesh_file
{
namespace
{
/// For each of Gmsh's nodes, i + 3 j + 9 k: the corners, the edges, the faces, the centre.
constexpr std::array<int, 27> places = {0,  2,  8,  6,  18, 20, 26, 24, 1,  3,  9,  5,  11, 7,
                                        17, 15, 19, 21, 23, 25, 4,  10, 12, 14, 16, 22, 13};

/// The serendipity map at the centre of a face or of the cell: a weighted sum of its corners and edge nodes.
Point serendipity_point(int place, const std::vector<int> &nodes, const std::vector<Point> &positions)
{
  const bool is_centre = place == 13;
  Point sum{};
  for (std::size_t node = 0; node < 20; ++node)
  {
    const auto lies_on = [&](int stride)
    { return place / stride % 3 == 1 || place / stride % 3 == places[node] / stride % 3; };
    const double weight = node < 8 ? -0.25 : (is_centre ? 0.25 : 0.5);
    if (lies_on(1) && lies_on(3) && lies_on(9))
      for (int d = 0; d < 3; ++d)
        sum[d] += weight * positions[nodes[node]][d];
  }
  return sum;
}

/// The seven nodes that a 20-node cell lacks are added to `positions`.
std::vector<int> from_gmsh_order(const std::vector<int> &nodes, std::vector<Point> &positions)
{
  if (nodes.size() == 8)
    return {nodes[0], nodes[1], nodes[3], nodes[2], nodes[4], nodes[5], nodes[7], nodes[6]};
  std::vector<int> result(27);
  for (std::size_t node = 0; node < 27; ++node)
    if (node < nodes.size())
      result[places[node]] = nodes[node];
    else
    {
      result[places[node]] = static_cast<int>(positions.size());
      positions.push_back(serendipity_point(places[node], nodes, positions));
    }
  return result;
}

bool is_tetrahedron(const MeshDescription::Cell &cell)
{
  return cell.nodes.size() == 4 || cell.nodes.size() == 10;
}
} // namespace

void refuse_cell_type(const Location &location, const std::string &kind, const Point &position)
{
  throw InputError(location,
                   "the mesh has " + kind + ", first at " + to_text(position) +
                       " in its own unit; Heaviside takes only hexahedra or only tetrahedra, of first or second order. "
                       "In Gmsh, 'Mesh.SubdivisionAlgorithm = 2;' makes hexahedra of any mesh");
}

MeshDescription to_hexahedra(MeshDescription mesh)
{
  if (mesh.cells.empty())
    throw InputError({mesh.file},
                     "the mesh has no hexahedra and no tetrahedra; is the file truncated, was it meshed in 2D only, "
                     "or do its volumes lack a physical group?");
  for (const MeshDescription::Cell &cell : mesh.cells)
    if (is_tetrahedron(cell) != is_tetrahedron(mesh.cells[0]))
      refuse_cell_type({mesh.file, cell.line},
                       is_tetrahedron(cell) ? "tetrahedra among its hexahedra" : "hexahedra among its tetrahedra",
                       mesh.nodes[cell.nodes[0]]);
  if (is_tetrahedron(mesh.cells[0]))
  {
    log_note("The " + std::to_string(mesh.cells.size()) + " tetrahedra of " + mesh.file +
             " are split into four hexahedra each");
    return split_tetrahedra(mesh);
  }

  for (MeshDescription::Cell &cell : mesh.cells)
    cell.nodes = from_gmsh_order(cell.nodes, mesh.nodes);
  for (MeshDescription::Boundary &boundary : mesh.boundaries)
    boundary.members.erase(
        std::remove_if(boundary.members.begin(), boundary.members.end(), [](const auto &face) { return face[3] < 0; }),
        boundary.members.end());
  return mesh;
}
} // namespace heaviside::mesh_file
