#include "adaptivity/mesh_view.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
std::vector<bool> MeshView::surfaces() const
{
  const std::vector<int> &materials = discretisation.media.material_of_coarse_cell;
  std::vector<bool> is_surface = discretisation.boundaries.is_wall();
  for (const CoarseMesh::Face &face : discretisation.space.mesh.coarse().faces)
    if (!face.is_outer())
      is_surface[face.entity()] = materials[face.first_cell] != materials[face.second_cell];
    else if (discretisation.boundaries.is_electrode(face.entity()))
      is_surface[face.entity()] = false;
  return is_surface;
}

std::optional<Mesh::Layers> MeshView::layers_for(const std::vector<double> &thicknesses) const
{
  const Mesh &mesh = discretisation.space.mesh;
  const Media &media = discretisation.media;
  const std::vector<Cell> seen = cells();
  std::vector<int> is_too_thick(media.conducts.size(), 0);
  std::vector<Complex> reciprocals(mesh.coarse().cells.size());
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    if (std::isfinite(seen[cell].surface_thickness) && seen[cell].surface_thickness > thicknesses[cell])
      is_too_thick[media.material_of(cell)] = 1;
    reciprocals[mesh.cells()[cell].coarse] = 1 / thicknesses[cell];
  }
  is_too_thick = parallel::maximum(std::move(is_too_thick));
  if (std::count(is_too_thick.begin(), is_too_thick.end(), 1) == 0)
    return std::nullopt;

  // A higher degree follows the skin over a wider range of depths within one layer.
  Mesh::Layers layers{{}, {}, surfaces(), 0.7 + degree()};
  for (const int material : media.material_of_coarse_cell)
    layers.bodies.push_back(is_too_thick[material] != 0 ? material : -1);
  for (const Complex reciprocal : parallel::sum(std::move(reciprocals)))
    layers.thicknesses.push_back(1 / reciprocal.real());
  return layers;
}

std::vector<RefinableMesh::Cell> MeshView::cells_apart_from(const std::vector<int> &faces) const
{
  const Mesh &mesh = discretisation.space.mesh;
  const Media &media = discretisation.media;
  std::vector<bool> is_surface = surfaces();
  for (const int face : faces)
    is_surface[mesh.coarse().faces[face].entity()] = false;
  std::vector<Cell> result;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    const std::size_t point = static_cast<std::size_t>(cell) * discretisation.space.n_points;
    Cell &seen = result.emplace_back(Cell{mesh.inherited_refinements + mesh.refinement_level(cell), mesh.centre(cell),
                                          media.conductivity[point], 1 / media.reluctivity[point], HUGE_VAL});
    for (int face = 0; face < mesh.coarse_cell(cell).n_faces(); ++face)
      if (const int entity = mesh.coarse_face(cell, face); entity >= 0 && is_surface[entity])
        seen.surface_thickness = std::min(seen.surface_thickness, mesh.thickness(cell, face));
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
  const std::vector<bool> is_chosen = mesh.coarse().marked(mesh.coarse().faces_of({boundaries, location}));
  std::vector<bool> result(mesh.n_cells(), false);
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < mesh.coarse_cell(cell).n_faces(); ++face)
      if (const int entity = mesh.coarse_face(cell, face); entity >= 0 && is_chosen[entity])
        result[cell] = true;
  return result;
}

RefinableMesh::Estimate MeshView::estimate() const
{
  if (!estimator)
    throw std::logic_error("a criterion asked for an estimate, but its needs_solution() is false");
  return estimator();
}
} // namespace heaviside
