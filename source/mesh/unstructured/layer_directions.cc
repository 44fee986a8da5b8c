#include "mesh/unstructured/layer_directions.h"

#include "base/disjoint_sets.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace heaviside
{
namespace
{
/// The least cosine between a fan's direction and the inward normals of its layered faces. It allows a wedge of 3°, or
/// sliding at 1.5° to the surface.
constexpr double least_cosine = 0.025;
/// A fan does not slide along a feature at less than 12° to the surface, if layers on the feature would give it a much
/// better direction.
constexpr double least_sliding_cosine = 0.2;

Point inward_normal(const CellComplex::Cell &cell, int face, int corner)
{
  const ReferenceCell &reference = cell.reference_cell();
  return -1 * unit_vector(reference.faces[face].normal(cell.map()(reference.corners[corner]).jacobian));
}

/// Among the unit vectors perpendicular to all `barriers`, finds the one whose least dot product with the `normals` is
/// largest. Returns it with that product. The barriers are the normals of the features to slide along.
std::pair<Point, double> best_direction(const std::vector<Point> &normals, const std::vector<Point> &barriers)
{
  // Barriers within 20° of each other are one curved surface.
  std::vector<Point> basis;
  const auto free_part = [&](Point vector)
  {
    for (const Point &axis : basis)
      vector = vector - dot(vector, axis) * axis;
    return vector;
  };
  for (const Point &barrier : barriers)
    if (length(free_part(barrier)) > 0.35)
      basis.push_back(unit_vector(free_part(barrier)));

  // The best direction leads to the point of the normals' convex hull that is nearest to 0. Gilbert's iteration finds
  // that point.
  std::vector<Point> corners(normals.size());
  std::transform(normals.begin(), normals.end(), corners.begin(), free_part);
  Point nearest = corners[0];
  const auto worst = [&]
  {
    return *std::min_element(corners.begin(), corners.end(),
                             [&](const Point &a, const Point &b) { return dot(a, nearest) < dot(b, nearest); });
  };
  for (int iteration = 0; iteration < 2000 && dot(worst(), nearest) < 0.9999 * dot(nearest, nearest); ++iteration)
  {
    const Point way = worst() - nearest;
    nearest = nearest + std::min(1., -dot(nearest, way) / dot(way, way)) * way;
  }
  if (length(nearest) < 1e-6)
    return {{}, 0};
  return {unit_vector(nearest), dot(worst(), unit_vector(nearest))};
}
} // namespace

LayerDirections::LayerDirections(const CellComplex &complex, const CoarseMesh &input, const Mesh::Layers &layers)
  : complex(complex)
  , input(input)
  , bodies(layers.bodies)
{
  for (const CoarseMesh::Face &face : input.faces)
    is_layered.push_back(layers.is_surface[face.entity()]);
  find_features();
  do
    find_fans();
  while (!find_directions());
}

std::array<int, 3> LayerDirections::corners_of(const Side &side) const
{
  const std::vector<int> &rim = complex.cells[side.cell].rim(side.face);
  return {rim[0], rim[2], rim[1]};
}

std::array<int, 3> LayerDirections::fans_of(const Side &side) const
{
  const auto [a, b, c] = corners_of(side);
  return {fan_at(side.cell, a), fan_at(side.cell, b), fan_at(side.cell, c)};
}

void LayerDirections::find_features()
{
  // The groups of a face are its boundaries, and the regions that have a cell on just one side of it.
  std::vector<std::set<int>> groups(input.faces.size());
  int number = 0;
  for (const auto &boundary : input.boundaries)
  {
    for (const int face : boundary.members)
      if (face >= 0)
        groups[face].insert(number);
    ++number;
  }
  for (const auto &region : input.regions)
  {
    for (const int cell : std::set<int>(region.members.begin(), region.members.end()))
      for (int face = 0; face < input.cells[cell].n_faces(); ++face)
        if (std::set<int> &own = groups[input.face_index[input.cells[cell].face(face)]]; own.erase(number) == 0)
          own.insert(number);
    ++number;
  }
  std::map<std::set<int>, int> kinds;
  for (const std::set<int> &own : groups)
    feature_kinds.push_back(own.empty() ? -1 : kinds.emplace(own, kinds.size()).first->second);
}

void LayerDirections::find_fans()
{
  layered.clear();
  features.clear();
  fans.clear();
  const auto n_cells = static_cast<int>(complex.cells.size());
  DisjointSets corners(6 * complex.cells.size());
  DisjointSets pieces(complex.cells.size());
  std::map<std::vector<int>, int> first_cells;
  for (int index = 0; index < n_cells; ++index)
    for (int face = 0; is_in_body(index) && face < static_cast<int>(complex.cells[index].reference_cell().faces.size());
         ++face)
    {
      const CellComplex::Cell &cell = complex.cells[index];
      const int input_face = cell.input_faces[face];
      if (input_face >= 0 && is_layered[input_face])
      {
        layered.push_back({index, face});
        continue;
      }
      if (input_face >= 0 && feature_kinds[input_face] >= 0)
        features.push_back({index, face});
      std::vector<int> vertices;
      for (const int corner : cell.rim(face))
        vertices.push_back(cell.vertices[corner]);
      std::sort(vertices.begin(), vertices.end());
      const int other = first_cells.emplace(vertices, index).first->second;
      pieces.unite(index, other);
      for (const int corner : cell.rim(face))
      {
        const std::array<int, 6> &theirs = complex.cells[other].vertices;
        corners.unite(6 * index + corner,
                      6 * other + static_cast<int>(std::find(theirs.begin(), theirs.end(), cell.vertices[corner]) -
                                                   theirs.begin()));
      }
    }

  fan_of_corner.assign(6 * complex.cells.size(), -1);
  for (int index = 0; index < n_cells; ++index)
    for (int corner = 0; is_in_body(index) && corner < complex.cells[index].n_corners(); ++corner)
    {
      int &fan = fan_of_corner[corners.find(6 * index + corner)];
      if (fan < 0)
      {
        fan = static_cast<int>(fans.size());
        fans.push_back({complex.position(complex.cells[index], corner), {}, false, false, pieces.find(index)});
      }
      fan_of_corner[6 * index + corner] = fan;
    }
}

bool LayerDirections::find_directions()
{
  std::vector<std::vector<Point>> normals(fans.size());
  std::vector<std::vector<Point>> barriers(fans.size());
  for (const auto &[sides, lists] : {std::pair(&layered, &normals), {&features, &barriers}})
    for (const auto &[cell, face] : *sides)
      for (const int corner : complex.cells[cell].rim(face))
        (*lists)[fan_at(cell, corner)].push_back(inward_normal(complex.cells[cell], face, corner));

  std::set<int> stuck;
  for (int index = 0; index < static_cast<int>(fans.size()); ++index)
  {
    Fan &fan = fans[index];
    fan.is_on_surface = !normals[index].empty();
    fan.is_on_feature = !barriers[index].empty();
    if (!fan.is_on_surface)
      continue;
    const auto [direction, cosine] = best_direction(normals[index], barriers[index]);
    fan.direction = 1 / std::max(cosine, 0.3) * direction;
    if (cosine < least_cosine ||
        (cosine < least_sliding_cosine && fan.is_on_feature && best_direction(normals[index], {}).second > 2 * cosine))
      stuck.insert(index);
  }
  if (stuck.empty())
    return true;

  std::set<int> kinds;
  for (const auto &[cell, face] : features)
    for (const int corner : complex.cells[cell].rim(face))
      if (stuck.count(fan_at(cell, corner)) > 0)
        kinds.insert(feature_kinds[complex.cells[cell].input_faces[face]]);
  for (std::size_t face = 0; face < is_layered.size(); ++face)
    is_layered[face] = is_layered[face] || kinds.count(feature_kinds[face]) > 0;
  if (!kinds.empty())
    return false;

  const Fan &failed = fans[*stuck.begin()];
  failures.push_back(failed.position);
  for (int cell = 0; cell < static_cast<int>(complex.cells.size()); ++cell)
    if (fan_at(cell, 0) >= 0 && fans[fan_at(cell, 0)].piece == failed.piece)
      bodies[complex.cells[cell].input_cell] = -1;
  return false;
}
} // namespace heaviside
