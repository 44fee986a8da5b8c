#include "adaptivity/mesh_view.h"

#include <cmath>
#include <set>
#include <utility>

namespace heaviside
{
std::vector<RefinableMesh::Cell> MeshView::cells() const
{
  const Mesh &mesh = discretisation.space.mesh;
  const CoarseMesh &coarse = mesh.coarse();
  const Media &media = discretisation.media;
  // By entity: the material on one side of a face, and whether the face is a surface.
  std::vector<int> materials(coarse.n_entities, -1);
  std::vector<bool> is_surface = discretisation.boundaries.is_wall();
  for (std::size_t cell = 0; cell < coarse.cells.size(); ++cell)
    for (const int place : CoarseMesh::face_places)
      if (const int face = coarse.cells[cell].entities[place],
          other = std::exchange(materials[face], media.material_of_coarse_cell[cell]);
          other >= 0)
        is_surface[face] = other != materials[face];
  for (const Equipotential &terminal : discretisation.boundaries.terminals())
    for (const int face : terminal.faces)
      is_surface[coarse.faces[face].entities[4]] = false;

  std::vector<Cell> result;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    const auto [centre, jacobian] = mesh.map(cell, {0.5, 0.5, 0.5});
    const std::size_t point = static_cast<std::size_t>(cell) * discretisation.space.quadrature.size();
    Cell &seen = result.emplace_back(Cell{std::ilogb(mesh.cells()[cell].divisions), centre, media.conductivity[point],
                                          1 / media.reluctivity[point], HUGE_VAL});
    for (int face = 0; face < 6; ++face)
      if (const int entity = mesh.coarse_face(cell, face); entity >= 0 && is_surface[entity])
      {
        const Point across = inverse(jacobian)[face / 2];
        seen.surface_thickness = std::min(seen.surface_thickness, 1 / std::hypot(across[0], across[1], across[2]));
      }
  }
  return result;
}

std::vector<bool> MeshView::lies_in(const std::vector<std::string> &regions, const Location &location) const
{
  return discretisation.space.mesh.lies_in({regions, location});
}

std::vector<bool> MeshView::has_face_on(const std::vector<std::string> &boundaries, const Location &location) const
{
  const Mesh &mesh = discretisation.space.mesh;
  std::set<int> chosen;
  for (const int face : mesh.coarse().faces_of({boundaries, location}))
    chosen.insert(mesh.coarse().faces[face].entities[4]);
  std::vector<bool> result(mesh.n_cells(), false);
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < 6; ++face)
      result[cell] = result[cell] || chosen.count(mesh.coarse_face(cell, face)) > 0;
  return result;
}

RefinableMesh::Estimate MeshView::estimate() const
{
  if (!estimator)
    throw std::logic_error("a criterion asked for an estimate, but its needs_solution() is false");
  return estimator();
}
} // namespace heaviside
