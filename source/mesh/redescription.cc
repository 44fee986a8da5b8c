#include "mesh/redescription.h"

#include <numeric>

namespace heaviside
{
CornerNumbers corners_of(const CoarseMesh::Face &face)
{
  return {face.vertex(0), face.vertex(1), face.vertex(2), face.n_corners() == 4 ? face.vertex(3) : -1};
}

MeshDescription redescribe(const CoarseMesh &mesh, const std::vector<bool> &is_kept)
{
  MeshDescription description{"the mesh", mesh.vertices};
  std::vector<int> new_index(mesh.cells.size(), -1);
  for (std::size_t index = 0; index < mesh.cells.size(); ++index)
    if (const CoarseMesh::Cell &cell = mesh.cells[index]; is_kept[index])
    {
      // Only vertices need be shared, since the coarse mesh finds its edges and faces from them.
      std::vector<int> nodes(cell.map.nodes().size());
      std::iota(nodes.begin(), nodes.end(), static_cast<int>(description.nodes.size()));
      description.nodes.insert(description.nodes.end(), cell.map.nodes().begin(), cell.map.nodes().end());
      for (int corner = 0; corner < cell.n_corners(); ++corner)
        nodes[cell.reference_cell().corner_index(corner, cell.map.order())] = cell.vertex(corner);
      new_index[index] = static_cast<int>(description.cells.size());
      description.cells.push_back({std::move(nodes)});
    }

  for (const auto &region : mesh.regions)
  {
    description.regions.push_back({region.number, region.name});
    for (const int cell : region.members)
      if (is_kept[cell])
        description.regions.back().members.push_back(new_index[cell]);
  }
  for (const auto &boundary : mesh.boundaries)
  {
    description.boundaries.push_back({boundary.number, boundary.name});
    for (const int index : boundary.members)
      if (index < 0) // it stays a face that belongs to no cell
        description.boundaries.back().members.emplace_back();
      else if (const CoarseMesh::Face &face = mesh.faces[index];
               is_kept[face.first_cell] || (!face.is_outer() && is_kept[face.second_cell]))
        description.boundaries.back().members.push_back(corners_of(face));
  }
  return description;
}
} // namespace heaviside
