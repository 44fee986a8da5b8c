#include "mesh/conform.h"
#include "mesh/described_cell.h"

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
/// The two triangles of each quadrangle that has been cut, under the quadrangle's sorted corner nodes.
using Halves = std::map<CornerNumbers, std::array<CornerNumbers, 2>>;

/// Appends the tetrahedra of one cell to the mesh. Their nodes are all among the cell's own.
void add_tetrahedra(const MeshDescription::Cell &cell, MeshDescription &mesh, Halves &halves)
{
  const CellKind kind = CellKind::of(cell.nodes.size());
  const std::vector<LatticePoint> lattice = kind.lattice(kind.order);
  const std::vector<LatticePoint> ends = kind.lattice(1);
  const auto node_at = [&](const LatticePoint &point)
  { return cell.nodes.at(std::find(lattice.begin(), lattice.end(), point) - lattice.begin()); };
  std::vector<int> corners;
  corners.reserve(ends.size());
  for (const auto &[i, j, k] : ends)
    corners.push_back(node_at({kind.order * i, kind.order * j, kind.order * k}));

  for (const std::vector<int> &rim : kind.rims(corners))
    if (const auto node = [&](int place) { return corners[rim[place]]; }; rim.size() == 4)
      halves[sorted({node(0), node(1), node(2), node(3)})] = {
          {{node(0), node(1), node(2), -1}, {node(0), node(2), node(3), -1}}};
  for (const auto &[a, b, c, d] : kind.tetrahedra(corners))
  {
    std::vector<int> &nodes = mesh.cells.emplace_back(MeshDescription::Cell{{}, cell.line}).nodes;
    for (const auto &[i, j, k] : ReferenceCell::of(Shape::tetrahedron).lattice(kind.order))
    {
      LatticePoint point{};
      for (int axis = 0; axis < 3; ++axis)
        point[axis] =
            (kind.order - i - j - k) * ends[a][axis] + i * ends[b][axis] + j * ends[c][axis] + k * ends[d][axis];
      nodes.push_back(node_at(point));
    }
  }
}
} // namespace

MeshDescription split_into_tetrahedra(const MeshDescription &mesh)
{
  MeshDescription result{mesh.file, mesh.nodes};
  Halves halves;
  std::vector<int> starts = {0};
  for (const MeshDescription::Cell &cell : mesh.cells)
  {
    if (CellKind::of(cell.nodes.size()).shape == Shape::tetrahedron)
      result.cells.push_back(cell);
    else
      add_tetrahedra(cell, result, halves);
    starts.push_back(static_cast<int>(result.cells.size()));
  }

  result.regions = regions_of_pieces(mesh.regions, [&](int cell) { return starts.at(cell); });
  for (const MeshDescription::Boundary &boundary : mesh.boundaries)
  {
    std::vector<CornerNumbers> &faces =
        result.boundaries.emplace_back(MeshDescription::Boundary{boundary.number, boundary.name}).members;
    for (const CornerNumbers &face : boundary.members)
      if (const auto found = halves.find(sorted(face)); found != halves.end())
        faces.insert(faces.end(), found->second.begin(), found->second.end());
      else
        faces.push_back(face);
  }
  return result;
}
} // namespace heaviside
