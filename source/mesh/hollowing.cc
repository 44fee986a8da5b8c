#include "mesh/hollowing.h"

#include "base/disjoint_sets.h"
#include "mesh/face_measures.h"
#include "mesh/redescription.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// Marks every second piece of those into which the faces cut the mesh, counted from the outermost.
void leave_out_enclosed(const CoarseMesh &mesh, const std::vector<int> &faces, std::vector<bool> &is_kept)
{
  const std::vector<bool> is_cut = mesh.marked(faces);
  DisjointSets pieces(mesh.cells.size());
  for (const CoarseMesh::Face &face : mesh.faces)
    if (!face.is_outer() && !is_cut[face.entity()])
      pieces.unite(face.first_cell, face.second_cell);
  std::map<int, double> outer_areas;
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
    if (const CoarseMesh::Face &face = mesh.faces[index]; face.is_outer())
      outer_areas[pieces.find(face.first_cell)] +=
          is_cut[face.entity()] ? 0 : coarse_face_points(mesh, {index}, 1)[0].area;
  const auto is_smaller = [](const auto &a, const auto &b) { return a.second < b.second; };

  std::map<int, bool> stays = {{std::max_element(outer_areas.begin(), outer_areas.end(), is_smaller)->first, true}};
  for (std::size_t n_known = 0; std::exchange(n_known, stays.size()) < stays.size();)
    for (const int index : faces)
      if (const CoarseMesh::Face &face = mesh.faces[index]; !face.is_outer())
        for (const int cell : {face.first_cell, face.second_cell})
          if (const auto known = stays.find(pieces.find(cell)); known != stays.end())
            stays.emplace(pieces.find(face.beyond(cell)), !known->second);
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    if (const auto known = stays.find(pieces.find(cell)); known != stays.end() && !known->second)
      is_kept[cell] = false;
}

std::vector<bool> find_kept_cells(const CoarseMesh &mesh, const std::vector<GroupList> &surfaces)
{
  std::vector<bool> is_kept(mesh.cells.size(), true);
  std::vector<int> unnamed;
  for (const GroupList &list : surfaces)
    for (const std::string &name : list.names)
    {
      const std::vector<int> faces = mesh.faces_of({{name}, list.location});
      if (std::all_of(faces.begin(), faces.end(), [&](int face) { return mesh.faces[face].is_outer(); }))
        continue;
      const auto region =
          std::find_if(mesh.regions.begin(), mesh.regions.end(), [&](const auto &group) { return group.name == name; });
      if (region == mesh.regions.end())
        unnamed.insert(unnamed.end(), faces.begin(), faces.end());
      else
        for (const int cell : region->members)
          is_kept[cell] = false;
    }
  if (!unnamed.empty())
    leave_out_enclosed(mesh, unnamed, is_kept);
  return is_kept;
}

/// Refuses a listed face with cells on both sides, and a face that is laid bare but not listed.
void check_surfaces(const CoarseMesh &mesh, const std::vector<GroupList> &surfaces, const std::vector<bool> &is_kept)
{
  std::set<int> listed;
  for (const GroupList &list : surfaces)
    for (const int index : mesh.faces_of(list))
    {
      listed.insert(index);
      if (const CoarseMesh::Face &face = mesh.faces[index];
          !face.is_outer() && is_kept[face.first_cell] && is_kept[face.second_cell])
        throw InputError(list.location, "this wall's face at " + to_text(face.centre) +
                                            " m lies inside the domain, but is no part of a solid's whole surface; "
                                            "name all faces of the solid, or use the wall 'sheet'");
    }
  if (std::count(is_kept.begin(), is_kept.end(), true) == 0)
    throw InputError(surfaces[0].location, "this wall leaves out the whole mesh");
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
    if (const CoarseMesh::Face &face = mesh.faces[index];
        !face.is_outer() && is_kept[face.first_cell] != is_kept[face.second_cell] && listed.count(index) == 0)
      throw InputError(surfaces[0].location, "the solid behind this wall has a face at " + to_text(face.centre) +
                                                 " m that the wall does not cover; name all faces of the solid");
}

/// Adds the two boundaries from which `CoarseMesh::rim_of` finds the edges round the faces that a boundary loses.
void mark_rim(const CoarseMesh &mesh, const MeshDescription::Group<int> &boundary, const std::vector<bool> &is_kept,
              MeshDescription &description)
{
  std::set<int> lost_edges;
  for (const int index : boundary.members)
    if (index >= 0 && mesh.faces[index].is_outer() && !is_kept[mesh.faces[index].first_cell])
      for (int side = 0; side < mesh.faces[index].n_corners(); ++side)
        lost_edges.insert(mesh.faces[index].entities[2 * side + 1]);
  if (lost_edges.empty())
    return;
  const std::array<int, 2> numbers = CoarseMesh::rim_markers(boundary.number);
  MeshDescription::Boundary on_wall{numbers[0]};
  MeshDescription::Boundary on_solid{numbers[1]};
  for (const CoarseMesh::Face &face : mesh.faces)
    if ((face.is_outer() ? is_kept[face.first_cell] : is_kept[face.first_cell] != is_kept[face.second_cell]) &&
        std::any_of(face.entities.begin(), face.entities.end(), [&](int edge) { return lost_edges.count(edge) > 0; }))
      (face.is_outer() ? on_wall : on_solid).members.push_back(corners_of(face));
  description.boundaries.push_back(on_wall);
  description.boundaries.push_back(on_solid);
}

/// Adds the boundary from which `CoarseMesh::faces_laid_bare` finds the surface of a region that is left out.
void mark_solid(const CoarseMesh &mesh, const MeshDescription::Region &region, const std::vector<bool> &is_kept,
                MeshDescription &description)
{
  if (std::all_of(region.members.begin(), region.members.end(), [&](int cell) { return is_kept[cell]; }))
    return;
  MeshDescription::Boundary surface{CoarseMesh::solid_marker(region.number)};
  for (const int cell : region.members)
    for (int index = 0; index < mesh.cells[cell].n_faces() && !is_kept[cell]; ++index)
      if (const CoarseMesh::Face &face = mesh.face_of(cell, index); !face.is_outer() && is_kept[face.beyond(cell)])
        surface.members.push_back(corners_of(face));
  description.boundaries.push_back(surface);
}
} // namespace

CoarseMesh hollow_out(const CoarseMesh &mesh, const std::vector<GroupList> &surfaces)
{
  const std::vector<bool> is_kept = find_kept_cells(mesh, surfaces);
  check_surfaces(mesh, surfaces, is_kept);
  const auto n_left_out = std::count(is_kept.begin(), is_kept.end(), false);
  if (n_left_out == 0)
    return mesh;
  log_note(std::to_string(n_left_out) + " cells within the walls are left out, such as those of region '" +
           mesh.region_name(static_cast<int>(std::find(is_kept.begin(), is_kept.end(), false) - is_kept.begin())) +
           "'");
  MeshDescription description = redescribe(mesh, is_kept);
  for (const auto &boundary : mesh.boundaries)
    mark_rim(mesh, boundary, is_kept, description);
  for (const auto &region : mesh.regions)
    mark_solid(mesh, region, is_kept, description);
  return {description, 1, true};
}
} // namespace heaviside
