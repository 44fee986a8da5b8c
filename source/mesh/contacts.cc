#include "mesh/contacts.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <utility>

namespace heaviside
{
namespace
{
/// How far beyond a face to look, relative to its cell: more than the rounding of a file's coordinates.
constexpr double reach = 1e-5;

std::string regions_of(const CoarseMesh &mesh, int first_cell, int second_cell)
{
  return "the regions '" + mesh.region_name(first_cell) + "' and '" + mesh.region_name(second_cell) + "'";
}
} // namespace

std::vector<std::array<int, 2>> half_open_seams(const CoarseMesh &mesh, const std::string &file)
{
  std::vector<std::array<int, 2>> pairs;
  std::vector<std::vector<const CoarseMesh::Face *>> faces_at(mesh.n_vertices());
  for (const CoarseMesh::Face &face : mesh.faces)
    for (int corner = 0; face.is_outer() && corner < face.n_corners(); ++corner)
    {
      const int shared = face.vertex(corner);
      const double tolerance = 0.01 * reach * length(face.centre - mesh.vertices[shared]);
      for (const CoarseMesh::Face *other : faces_at[shared])
      {
        std::vector<std::array<int, 2>> matches;
        for (int own = 0; own < face.n_corners(); ++own)
          for (int theirs = 0; theirs < other->n_corners(); ++theirs)
            if (length(mesh.vertices[face.vertex(own)] - mesh.vertices[other->vertex(theirs)]) <= tolerance)
              matches.push_back({face.vertex(own), other->vertex(theirs)});
        const bool coincide =
            static_cast<int>(matches.size()) == face.n_corners() && face.n_corners() == other->n_corners();
        if (coincide && pairs.empty())
          log_warning(file + ": " + regions_of(mesh, other->first_cell, face.first_cell) +
                      " share only some of their nodes, first at " + to_text(face.centre) +
                      " m; the nodes that coincide there are merged");
        if (coincide)
          pairs.insert(pairs.end(), matches.begin(), matches.end());
      }
      faces_at[shared].push_back(&face);
    }
  return pairs;
}

void refuse_loose_contacts(const CoarseMesh &mesh, const std::string &file)
{
  // Just beyond the centre of an outer face there must be no cell.
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (int index = 0; index < mesh.cells[cell].n_faces(); ++index)
      if (mesh.face_of(cell, index).is_outer())
      {
        const ReferenceCell::Face &face = mesh.cells[cell].reference_cell().faces[index];
        const Point position = mesh.cells[cell].map(face.centre + reach * cross(face.first, face.second)).position;
        for (const auto &[other, reference] : mesh.locate(position))
          if (other != cell)
            throw InputError(
                {file}, regions_of(mesh, other, cell) + " touch or overlap without sharing nodes at " +
                            to_text(position) +
                            " m, so no field would pass between them; join the volumes before meshing, in Gmsh with "
                            "'BooleanFragments' or 'Coherence', in Cubit with 'imprint all' and 'merge all'");
      }
}

std::optional<Pinch> find_pinch(const CoarseMesh &mesh, const std::vector<bool> &is_chosen)
{
  // Corners at one vertex are united wherever their cells share a face. Corner k of cell c has the number 8 c + k.
  const auto n_cells = static_cast<int>(mesh.cells.size());
  DisjointSets corners(8 * n_cells);
  for (int index = 0; index < n_cells; ++index)
    for (int face = 0; is_chosen[index] && face < mesh.cells[index].n_faces(); ++face)
      if (const int other = mesh.face_of(index, face).first_cell; other != index && is_chosen[other])
        for (const int own : mesh.cells[index].reference_cell().faces[face].rim)
          for (int theirs = 0; theirs < mesh.cells[other].n_corners(); ++theirs)
            if (mesh.cells[other].vertex(theirs) == mesh.cells[index].vertex(own))
              corners.unite(8 * index + own, 8 * other + theirs);

  std::vector<int> first_corner(mesh.n_vertices(), -1);
  for (int index = 0; index < n_cells; ++index)
    for (int corner = 0; is_chosen[index] && corner < mesh.cells[index].n_corners(); ++corner)
    {
      const int vertex = mesh.cells[index].vertex(corner);
      if (const int other = std::exchange(first_corner[vertex], 8 * index + corner);
          other >= 0 && corners.find(other) != corners.find(8 * index + corner))
        return Pinch{{other / 8, index}, mesh.vertices[vertex]};
    }
  return std::nullopt;
}
} // namespace heaviside
