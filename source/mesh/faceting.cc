#include "mesh/faceting.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace heaviside
{
namespace
{
/// A surface that turns by more at an edge has a true edge there. Gmsh's coarsest circle turns by 51°.
constexpr double largest_turn = 58 * constants::pi / 180;

struct Facet
{
  Point centre;
  /// The normal points out of the facet's cell, and its length is the facet's area.
  Point normal;
  int n_corners;
};

/// Sums over a surface in SI units. Its *facets* are those faces of the given cells for whose entity `is_counted`
/// holds.
struct Surface
{
  template <typename Predicate>
  Surface(const CoarseMesh &mesh, const std::vector<int> &cells, const Predicate &is_counted)
  {
    if (std::any_of(mesh.cells.begin(), mesh.cells.end(),
                    [](const auto &cell) { return cell.map.order() > 1 && cell.map.is_curved(); }))
      return;
    for (const int index : cells)
      for (const ReferenceCell::Face &face : mesh.cells[index].reference_cell().faces)
        if (is_counted(mesh.cells[index].entities[face.place]))
          add_facet(mesh, mesh.cells[index], face);
    for (const auto &[ends, facet] : facets)
      if (const auto other = facets.find({ends.second, ends.first}); ends.first < ends.second && other != facets.end())
        add_edge(mesh.vertices[ends.first], mesh.vertices[ends.second], facet, other->second);
  }

  void add_facet(const CoarseMesh &mesh, const CoarseMesh::Cell &cell, const ReferenceCell::Face &face)
  {
    const auto [centre, jacobian] = cell.map(face.centre);
    const auto n_corners = static_cast<int>(face.rim.size());
    const Point normal = (n_corners == 3 ? 0.5 : 1) * face.normal(jacobian);
    enclosed_volume += dot(centre - mesh.vertices[0], normal) / 3;
    area += length(normal);
    for (int corner = 0; corner < n_corners; ++corner)
      facets[{cell.vertex(face.rim[corner]), cell.vertex(face.rim[(corner + 1) % n_corners])}] = {centre, normal,
                                                                                                  n_corners};
  }

  /// Between a chord of length w and its arc, which turns by θ, lies the area w² θ / 12.
  void add_edge(const Point &start, const Point &end, const Facet &facet, const Facet &neighbour)
  {
    const Point edge = end - start;
    const double turn =
        std::atan2(dot(cross(facet.normal, neighbour.normal), unit_vector(edge)), dot(facet.normal, neighbour.normal));
    if (std::abs(turn) > largest_turn)
      return;
    const auto width = [&](const Facet &one)
    { return (one.n_corners == 3 ? 2 : 1) * length(one.normal) / length(edge); };
    const double missing = length(edge) * std::pow(std::min(width(facet), width(neighbour)), 2) * turn / 12;
    missing_volume += missing;
    total_curvature += length(edge) * turn;
    if (std::abs(missing) > most_missing)
    {
      most_missing = std::abs(missing);
      position = start + 0.5 * edge;
    }
  }

  /// Each facet under each of its edges, whose vertices stand in the order in which the facet's rim runs. So the
  /// neighbour across an edge stands under the reversed pair.
  std::map<std::pair<int, int>, Facet> facets;
  double area = 0;
  double enclosed_volume = 0;
  double missing_volume = 0;
  /// The sum over the edges of length × turn. For a cylinder that is its area over its radius.
  double total_curvature = 0;
  /// The largest volume that is missing at one edge, and the middle of that edge.
  double most_missing = 0;
  Point position{};
};
} // namespace

Faceting estimate_faceting(const CoarseMesh &mesh, const std::vector<int> &cells)
{
  std::vector<int> n_sides(mesh.n_entities, 0);
  for (const int cell : cells)
    for (int face = 0; face < mesh.cells[cell].n_faces(); ++face)
      ++n_sides[mesh.cells[cell].face(face)];
  const Surface surface(mesh, cells, [&](int entity) { return n_sides[entity] == 1; });
  return surface.area > 0 ? Faceting{surface.missing_volume / surface.enclosed_volume, surface.position} : Faceting();
}

Faceting estimate_faceting_of_faces(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  const std::vector<bool> is_listed = mesh.marked(faces);
  std::vector<int> cells(mesh.cells.size());
  std::iota(cells.begin(), cells.end(), 0);
  const Surface surface(mesh, cells, [&](int entity) { return is_listed[entity]; });
  return surface.area > 0 ? Faceting{2 * surface.missing_volume * surface.total_curvature / std::pow(surface.area, 2),
                                     surface.position}
                          : Faceting();
}
} // namespace heaviside
