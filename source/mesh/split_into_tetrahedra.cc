#include "mesh/conform.h"
#include "mesh/described_cell.h"

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
using Face = std::array<int, 4>;

std::vector<std::vector<int>> rims_of(const CellKind &kind)
{
  if (!kind.shape)
    return {{0, 2, 3, 1}, {0, 1, 4}, {1, 3, 4}, {3, 2, 4}, {2, 0, 4}};
  std::vector<std::vector<int>> rims;
  for (const ReferenceCell::Face &face : ReferenceCell::of(*kind.shape).faces)
    rims.push_back(face.rim);
  return rims;
}

Face sorted(Face face)
{
  std::sort(face.begin(), face.end());
  return face;
}

/// The tetrahedra of one cell are the cones from its lowest node over the triangles of the faces that lie opposite.
class SplitCell
{
public:
  explicit SplitCell(const MeshDescription::Cell &cell)
    : cell(cell)
    , kind(CellKind::of(cell.nodes.size()))
    , lattice(kind.lattice(kind.order))
    , ends(kind.lattice(1))
  {
    for (const auto &[i, j, k] : ends)
      corners.push_back(node_at({kind.order * i, kind.order * j, kind.order * k}));
  }

  /// `halves` gets the two triangles of each quadrangle.
  void add_to(MeshDescription &mesh, std::map<Face, std::array<Face, 2>> &halves) const
  {
    const auto apex = static_cast<int>(std::min_element(corners.begin(), corners.end()) - corners.begin());
    for (std::vector<int> rim : rims_of(kind))
    {
      std::rotate(rim.begin(),
                  std::min_element(rim.begin(), rim.end(), [&](int a, int b) { return corners[a] < corners[b]; }),
                  rim.end());
      const auto node = [&](int place) { return corners[rim[place]]; };
      if (rim.size() == 4)
        halves[sorted({node(0), node(1), node(2), node(3)})] = {
            {{node(0), node(1), node(2), -1}, {node(0), node(2), node(3), -1}}};
      for (std::size_t last = 2; last < rim.size() && std::count(rim.begin(), rim.end(), apex) == 0; ++last)
        mesh.cells.push_back(tetrahedron({apex, rim[0], rim[last - 1], rim[last]}));
    }
  }

private:
  int node_at(const LatticePoint &point) const
  {
    return cell.nodes.at(std::find(lattice.begin(), lattice.end(), point) - lattice.begin());
  }

  MeshDescription::Cell tetrahedron(const std::array<int, 4> &chosen) const
  {
    MeshDescription::Cell result{{}, cell.line};
    for (const auto &[i, j, k] : ReferenceCell::of(Shape::tetrahedron).lattice(kind.order))
    {
      LatticePoint point{};
      for (int d = 0; d < 3; ++d)
        point[d] = (kind.order - i - j - k) * ends[chosen[0]][d] + i * ends[chosen[1]][d] + j * ends[chosen[2]][d] +
                   k * ends[chosen[3]][d];
      result.nodes.push_back(node_at(point));
    }
    return result;
  }

  const MeshDescription::Cell &cell;
  CellKind kind;
  std::vector<LatticePoint> lattice;
  /// The corners: in the lattice of order 1, and as nodes.
  std::vector<LatticePoint> ends;
  std::vector<int> corners;
};
} // namespace

MeshDescription split_into_tetrahedra(const MeshDescription &mesh)
{
  MeshDescription result{mesh.file, mesh.nodes};
  std::map<Face, std::array<Face, 2>> halves;
  std::vector<int> starts = {0};
  for (const MeshDescription::Cell &cell : mesh.cells)
  {
    if (CellKind::of(cell.nodes.size()).shape == Shape::tetrahedron)
      result.cells.push_back(cell);
    else
      SplitCell(cell).add_to(result, halves);
    starts.push_back(static_cast<int>(result.cells.size()));
  }

  for (const MeshDescription::Region &region : mesh.regions)
  {
    result.regions.push_back({region.number, region.name});
    for (const int cell : region.members)
      for (int piece = starts.at(cell); piece < starts.at(cell + 1); ++piece)
        result.regions.back().members.push_back(piece);
  }
  for (const MeshDescription::Boundary &boundary : mesh.boundaries)
  {
    std::vector<Face> &faces =
        result.boundaries.emplace_back(MeshDescription::Boundary{boundary.number, boundary.name}).members;
    for (const Face &face : boundary.members)
      if (const auto found = halves.find(sorted(face)); found != halves.end())
        faces.insert(faces.end(), found->second.begin(), found->second.end());
      else
        faces.push_back(face);
  }
  return result;
}
} // namespace heaviside
