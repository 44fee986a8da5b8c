#include "mesh/face_measures.h"

#include "mesh/topology.h"

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>

namespace heaviside
{
namespace
{
/// The volume within a surface over its area, or nothing if the surface does not wrap round a body.
std::optional<double> volume_over_area(const std::vector<CoarseFacePoint> &points)
{
  double area = 0;
  Point centre{};
  Point opening{};
  for (const CoarseFacePoint &point : points)
  {
    area += point.area;
    centre = centre + point.area * point.position;
    opening = opening + point.area * point.normal;
  }
  if (length(opening) > 0.5 * area)
    return std::nullopt;
  // Gauss's theorem gives the volume for each axis alone. The largest is right even for a wire without its end faces.
  Point volumes{};
  for (const CoarseFacePoint &point : points)
    for (int d = 0; d < 3; ++d)
      volumes[d] += point.area * point.normal[d] * (point.position[d] - centre[d] / area);
  return std::max({std::abs(volumes[0]), std::abs(volumes[1]), std::abs(volumes[2])}) / area;
}

/// The integral of the curvature κ1 + κ2 over a surface: the angles between its faces, times the lengths of their
/// edges.
double total_curvature(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  std::map<int, Point> normal_at_edge;
  double sum = 0;
  for (const int index : faces)
  {
    const CoarseMesh::Face &face = mesh.faces[index];
    const Point normal = coarse_face_points(mesh, {index}, 1)[0].normal;
    for (int side = 0; side < face.n_corners(); ++side)
      if (const auto [other, is_first] = normal_at_edge.emplace(face.entities[2 * side + 1], normal); !is_first)
        sum += std::asin(std::min(length(cross(normal, other->second)), 1.)) *
               length(mesh.vertices[face.vertex(side + 1)] - mesh.vertices[face.vertex(side)]);
  }
  return sum;
}
} // namespace

const ReferenceCell::Face &reference_face(const CoarseMesh &mesh, int face)
{
  const CoarseMesh::Cell &cell = mesh.cells[mesh.faces[face].first_cell];
  int index = 0;
  while (cell.face(index) != mesh.faces[face].entity())
    ++index;
  return cell.reference_cell().faces[index];
}

std::vector<CoarseFacePoint> coarse_face_points(const CoarseMesh &mesh, const std::vector<int> &faces, int n)
{
  const dealii::QGauss<2> rule(n);
  std::vector<CoarseFacePoint> points;
  for (const int face : faces)
  {
    const ReferenceCell::Face &side = reference_face(mesh, face);
    for (unsigned int q = 0; q < rule.size(); ++q)
    {
      // A triangle is a collapsed square. A single point must lie at its centroid.
      const bool is_triangle = side.rim.size() == 3;
      const double width = is_triangle ? 1 - rule.point(q)[1] : 1;
      const auto [position, jacobian] = mesh.cells[mesh.faces[face].first_cell].map(
          n == 1 ? side.centre : side.origin + width * rule.point(q)[0] * side.first + rule.point(q)[1] * side.second);
      const Point across = side.normal(jacobian);
      points.push_back({position, unit_vector(across), length(across) * width * rule.weight(q)});
    }
  }
  return points;
}

std::pair<Point, Point> box_round_entities(const CoarseMesh &mesh, const std::vector<int> &entities)
{
  std::pair<Point, Point> box = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
  for (const int entity : entities)
    for (int d = 0; d < 3 && entity < mesh.n_vertices(); ++d)
    {
      box.first[d] = std::min(box.first[d], mesh.vertices[entity][d]);
      box.second[d] = std::max(box.second[d], mesh.vertices[entity][d]);
    }
  return box;
}

std::vector<int> closure_of(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  std::vector<int> entities;
  for (const int face : faces)
    entities.insert(entities.end(), mesh.faces[face].entities.begin(), mesh.faces[face].entities.end());
  std::sort(entities.begin(), entities.end());
  entities.erase(std::unique(entities.begin(), entities.end()), entities.end());
  return entities;
}

double depth_behind(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  const std::vector<int> piece_at = surface_pieces(mesh, faces);
  std::map<int, std::vector<int>> pieces;
  for (const int face : faces)
    pieces[piece_at[mesh.faces[face].entity()]].push_back(face);

  double least = HUGE_VAL;
  for (const auto &[number, piece] : pieces)
  {
    const std::vector<CoarseFacePoint> points = coarse_face_points(mesh, piece, 2);
    double area = 0;
    for (const CoarseFacePoint &point : points)
      area += point.area;
    // The normals of inner faces point either way, so they tell no volume.
    const bool is_outer =
        std::all_of(piece.begin(), piece.end(), [&](int face) { return mesh.faces[face].is_outer(); });
    const std::optional<double> depth = is_outer ? volume_over_area(points) : std::nullopt;
    least = std::min(least, depth ? *depth : area / (2 * total_curvature(mesh, piece)));
  }
  return least;
}
} // namespace heaviside
