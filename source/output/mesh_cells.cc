#include "output/mesh_cells.h"

#include "spaces/faces.h"

namespace heaviside
{
std::optional<Cells::Place> MeshCells::locate(const Point &position) const
{
  if (const auto found = space.mesh.locate(position))
    return place_of(found->cell, found->reference);
  return std::nullopt;
}

std::vector<bool> MeshCells::lies_in(const std::vector<std::string> &regions, const Location &location) const
{
  return space.mesh.lies_in({regions, location});
}

std::vector<bool> MeshCells::outer_faces() const
{
  std::vector<bool> is_outer(space.mesh.coarse().n_entities, false);
  for (const CoarseMesh::Face &face : space.mesh.coarse().faces)
    is_outer[face.entity()] = face.n_cells == 1;
  return is_outer;
}

std::vector<Cells::SurfacePoint> MeshCells::surface(const std::vector<std::string> &boundaries,
                                                    const Location &location) const
{
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<bool> is_chosen(coarse.n_entities, false);
  for (const int face : coarse.faces_of({boundaries, location}))
    is_chosen[coarse.faces[face].entity()] = true;
  const std::vector<bool> is_outer = outer_faces();

  std::vector<SurfacePoint> points;
  for (int cell = 0; cell < size(); ++cell)
    for (const bool outer : {true, false})
      for (const FacePoint &point :
           face_points(space, cell, [&](int face) { return is_chosen[face] && is_outer[face] == outer; }))
        points.push_back({place_of(cell, point.reference), point.normal, point.area, !outer});
  return points;
}

std::vector<Cells::HaloPoint> MeshCells::halo(const std::vector<std::string> &regions, const Location &location) const
{
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<int> is_touched(coarse.n_vertices(), 0);
  for (const int cell : coarse.cells_of({regions, location}))
    for (int corner = 0; corner < coarse.cells[cell].n_corners(); ++corner)
      is_touched[coarse.cells[cell].vertex(corner)] = 1;
  const std::vector<bool> is_inside = lies_in(regions, location);
  const std::vector<bool> is_outer = outer_faces();

  std::vector<HaloPoint> points;
  for (int cell = 0; cell < size(); ++cell)
  {
    const Mesh::Cell &box = space.mesh.cells()[cell];
    std::array<int, 8> corners{};
    const ReferenceCell &shape = space.mesh.reference_cell(cell);
    for (int corner = 0; corner < shape.n_corners(); ++corner)
      corners[corner] = is_touched[coarse.cells[box.coarse].vertex(corner)];
    if (corners == std::array<int, 8>{})
      continue;
    for (int q = 0; q < space.n_points; ++q)
    {
      const Point &reference = space.quadrature(cell).points[q];
      const Tensor jacobian = space.mesh.map(cell, reference).jacobian;
      const Tensor back = inverse(jacobian);
      const double volume = determinant(jacobian) * space.quadrature(cell).weights[q];
      const auto [value, slopes] = shape.interpolate(corners, box.in_coarse(reference));
      HaloPoint &point = points.emplace_back(HaloPoint{place_of(cell, reference), is_inside[cell], volume * value});
      for (int i = 0; i < 3; ++i)
        point.gradient[i] = volume / box.divisions * dot(slopes, {back[0][i], back[1][i], back[2][i]});
    }
    for (const FacePoint &point : face_points(space, cell, [&](int face) { return is_outer[face]; }))
    {
      const double drop = -point.area * shape.interpolate(corners, box.in_coarse(point.reference)).first;
      points.push_back({place_of(cell, point.reference),
                        is_inside[cell],
                        0,
                        {drop * point.normal[0], drop * point.normal[1], drop * point.normal[2]}});
    }
  }
  return points;
}
} // namespace heaviside
