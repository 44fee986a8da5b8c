// The part of MeshCells that gets fluxes from the discrete conservation laws.
//
// Take a set of cells in which div D = 0: the insulators without impressed charge, or a conductor of constant σ and ε.
// Then  ∮ g D·n - ∫ D·grad g = 0,  with n out of the set. The computed D leaves a residual there, which is what the
// surface integral lacks of the flux in the discrete equations. Each vertex's residual is shared equally among the
// faces that meet there and that flux can cross. So the parts of a surface add up to the whole.

#include "output/mesh_cells.h"

#include <heaviside/base/parallel.h>

#include <map>

namespace heaviside
{
namespace
{
/// For each material, whether its σ or ε changes with the place, the temperature or a field.
std::vector<int> find_varying_materials(const Discretisation &discretisation)
{
  const Media &media = discretisation.media;
  std::vector<int> varies;
  for (const RegionInput<Material> &material : discretisation.input.materials)
  {
    const Dependence dependence = material.model->depends_on();
    const bool follows_heat = media.is_heated[varies.size()] && dependence & Dependence::temperature;
    varies.push_back(follows_heat || dependence & Dependence::electric_field ? 1 : 0);
  }
  const std::size_t n_points = discretisation.space.n_points;
  for (std::size_t point = 0; point < media.conductivity.size(); ++point)
    if (const std::size_t first = point - point % n_points; media.conductivity[point] != media.conductivity[first] ||
                                                            media.permittivity[point] != media.permittivity[first])
      varies[media.material_of(static_cast<int>(point / n_points))] = 1;
  return parallel::maximum(std::move(varies));
}
} // namespace

std::vector<Cells::HaloPoint> MeshCells::flux_correction(const std::vector<SurfacePoint> &surface) const
{
  const CoarseMesh &coarse = space.mesh.coarse();
  // For each coarse face: the coarse cell on the surface's side, counted from 1, and whether the flux into that cell
  // counts as positive.
  std::vector<int> sides(coarse.faces.size(), 0);
  std::vector<int> enters(coarse.faces.size(), 0);
  for (const SurfacePoint &point : surface)
  {
    sides[point.face] = 1 + space.mesh.cells()[point.place.cell].coarse;
    enters[point.face] = point.area < 0 ? 1 : 0;
  }
  sides = parallel::maximum(std::move(sides));
  enters = parallel::maximum(std::move(enters));

  // A set is named by its σ and ε. All insulators together, which an electrode faces, have the name (0, 0).
  using Name = std::pair<double, double>;
  std::map<Name, std::vector<int>> senses_by_set;
  const std::vector<int> varies = find_varying_materials(discretisation);
  const auto belongs = [&](const Medium &medium, const Name &name)
  {
    if (medium.has_impressed_charge || medium.conductivity != name.first)
      return false;
    return name == Name() || (medium.permittivity == name.second &&
                              (name.first == 0 || (varies[medium.material] == 0 && !medium.has_impressed_current)));
  };
  for (std::size_t face = 0; face < sides.size(); ++face)
  {
    if (sides[face] == 0)
      continue;
    const Medium &own = media()[sides[face] - 1];
    const int other = beyond(sides[face] - 1, coarse.faces[face].entity());
    const bool faces_electrode =
        own.conductivity == 0 && (other < 0 || media()[other].conductivity > 0 || is_live(coarse.faces[face].entity()));
    if (const Name name(own.conductivity, faces_electrode ? 0 : own.permittivity); belongs(own, name))
      senses_by_set.try_emplace(name, sides.size(), 0).first->second[face] = 1 - 2 * enters[face];
  }

  std::vector<HaloPoint> points;
  for (const auto &[name, senses] : senses_by_set)
  {
    std::vector<bool> is_in_set;
    for (const Medium &medium : media())
      is_in_set.push_back(belongs(medium, name));
    add_residual(is_in_set, senses, points);
  }
  return points;
}

void MeshCells::add_residual(const std::vector<bool> &is_in_set, const std::vector<int> &senses,
                             std::vector<HaloPoint> &points) const
{
  const CoarseMesh &coarse = space.mesh.coarse();
  // Electric flux crosses the electrodes, the flux-parallel walls and the live faces, and no other outer face.
  const Boundaries &boundaries = discretisation.boundaries;
  const std::vector<bool> is_flux_parallel = coarse.marked(boundaries.flux_parallel());
  const auto is_metal = [&](int entity) { return is_flux_parallel[entity] || boundaries.is_electrode(entity); };
  std::vector<bool> is_crossed;
  for (const CoarseMesh::Face &face : coarse.faces)
    is_crossed.push_back(face.is_outer()
                             ? is_in_set[face.first_cell] && (is_metal(face.entity()) || is_live(face.entity()))
                             : is_in_set[face.first_cell] != is_in_set[face.second_cell] ||
                                   (is_in_set[face.first_cell] && is_live(face.entity())));

  std::vector<double> g(coarse.n_vertices(), 0);
  std::vector<int> n_crossed_faces(coarse.n_vertices(), 0);
  for (std::size_t face = 0; face < senses.size(); ++face)
    for (int corner = 0; corner < coarse.faces[face].n_corners() && is_crossed[face]; ++corner)
    {
      g[coarse.faces[face].vertex(corner)] += senses[face];
      ++n_crossed_faces[coarse.faces[face].vertex(corner)];
    }
  for (int vertex = 0; vertex < coarse.n_vertices(); ++vertex)
    g[vertex] /= std::max(n_crossed_faces[vertex], 1);

  for (int cell = 0; cell < size(); ++cell)
  {
    if (!is_in_set[space.mesh.cells()[cell].coarse] || vanishes_in(g, cell))
      continue;
    add_volume_points(g, cell, false, points);
    for (const int face : coarse_faces(cell))
      if (is_crossed[coarse.face_index[face]])
        add_drop(g, cell, face, false, points);
  }
}
} // namespace heaviside
