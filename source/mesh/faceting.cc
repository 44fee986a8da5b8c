#include "mesh/faceting.h"

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
/// A surface that turns by more at an edge has a true edge there. Gmsh's coarsest circle turns by 51°.
constexpr double largest_turn = 58 * constants::pi / 180;

struct Facet
{
  Point centre;
  /// Outwards, and as long as its area.
  Point normal;
  int n_corners;
};
} // namespace

Faceting estimate_faceting(const CoarseMesh &mesh, const std::vector<int> &cells)
{
  if (std::any_of(mesh.cells.begin(), mesh.cells.end(), [](const auto &cell) { return cell.map.order() > 1; }))
    return {};
  std::vector<int> n_sides(mesh.n_entities, 0);
  for (const int cell : cells)
    for (int face = 0; face < mesh.cells[cell].n_faces(); ++face)
      ++n_sides[mesh.cells[cell].face(face)];

  // By the vertices of an edge, in the direction in which the facet's rim runs.
  std::map<std::pair<int, int>, Facet> facets;
  double volume = 0;
  for (const int index : cells)
    for (const ReferenceCell::Face &face : mesh.cells[index].reference_cell().faces)
      if (const CoarseMesh::Cell &cell = mesh.cells[index]; n_sides[cell.entities[face.place]] == 1)
      {
        const auto [centre, jacobian] = cell.map(face.centre);
        const auto n_corners = static_cast<int>(face.rim.size());
        const Point normal =
            (n_corners == 3 ? 0.5 : 1) * cross(times(jacobian, face.first), times(jacobian, face.second));
        volume += dot(centre - mesh.vertices[0], normal) / 3;
        for (int corner = 0; corner < n_corners; ++corner)
          facets[{cell.vertex(face.rim[corner]), cell.vertex(face.rim[(corner + 1) % n_corners])}] = {centre, normal,
                                                                                                      n_corners};
      }

  // Between a chord of length w and its arc, which turns by θ, lies the area w² θ / 12.
  Faceting result;
  double largest = 0;
  for (const auto &[ends, facet] : facets)
    if (const auto other = facets.find({ends.second, ends.first}); ends.first < ends.second && other != facets.end())
    {
      const Point edge = mesh.vertices[ends.second] - mesh.vertices[ends.first];
      const Facet &neighbour = other->second;
      const double turn = std::atan2(dot(cross(facet.normal, neighbour.normal), unit_vector(edge)),
                                     dot(facet.normal, neighbour.normal));
      const auto width = [&](const Facet &one)
      { return (one.n_corners == 3 ? 2 : 1) * length(one.normal) / length(edge); };
      const double missing = length(edge) * std::pow(std::min(width(facet), width(neighbour)), 2) * turn / 12;
      if (std::abs(turn) > largest_turn)
        continue;
      result.missing_volume += missing / volume;
      if (std::abs(missing) > largest)
      {
        largest = std::abs(missing);
        result.position = mesh.vertices[ends.first] + 0.5 * edge;
      }
    }
  return result;
}
} // namespace heaviside
