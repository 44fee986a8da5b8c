#include "axes.h"

#include <BVH_Tools.hxx>

#include <algorithm>

namespace heaviside::mesher
{
namespace
{
/// Both numbers count in radii of curvature. Where the cells are smaller than `least_size`, Gmsh puts vertices inside
/// by itself. A point on an axis keeps the distance `least_depth` from every face.
constexpr double least_size = 0.6;
constexpr double least_depth = 0.7;

/// Whether no facet comes nearer to the point than `distance`.
bool is_clear(const gp_XYZ &point, double distance, const std::vector<Facet> &facets)
{
  return std::none_of(facets.begin(), facets.end(),
                      [&](const Facet &facet)
                      {
                        const auto &[a, b, c] = facet.corners;
                        const double reach = std::max((b - a).SquareModulus(), (c - a).SquareModulus());
                        return (point - a).SquareModulus() < 2 * (reach + distance * distance) &&
                               BVH_Tools<double, 3>::PointTriangleSquareDistance(
                                   as_vector(point), as_vector(a), as_vector(b), as_vector(c)) < distance * distance;
                      });
}
} // namespace

std::map<int, std::vector<gp_XYZ>> axis_points(const Model &model, const std::vector<Facet> &facets,
                                               const std::vector<Sample> &samples, const SizeField &sizes)
{
  std::vector<const Sample *> candidates;
  for (const Sample &sample : samples)
    if (std::isfinite(sample.radius) && (sample.is_convex || model.pieces_at(sample.face).size() == 2))
      candidates.push_back(&sample);
  // Sorted along any one direction, the accepted points follow each other at even distances on their axis.
  const gp_XYZ direction(0.81, 0.47, 0.35);
  std::stable_sort(candidates.begin(), candidates.end(),
                   [&](const Sample *a, const Sample *b)
                   { return a->centre.Dot(direction) < b->centre.Dot(direction); });

  std::map<int, std::vector<gp_XYZ>> result;
  std::vector<gp_XYZ> rejected;
  for (const Sample *sample : candidates)
  {
    const auto has_near = [&](const std::vector<gp_XYZ> &points, double distance)
    {
      return std::any_of(points.rbegin(), points.rend(),
                         [&](const gp_XYZ &point)
                         { return (point - sample->centre).SquareModulus() < distance * distance; });
    };
    std::vector<gp_XYZ> &own = result[model.pieces_at(sample->face)[sample->is_convex ? 0 : 1]];
    if (has_near(own, 0.85 * sample->radius) || has_near(rejected, 0.1 * sample->radius) ||
        sizes(sample->position) < least_size * sample->radius)
      continue;
    // No face may cut the ball round the centre, nor that round a point between the centre and the face. Otherwise the
    // centre may lie in another piece.
    const bool is_inside = is_clear(sample->centre, least_depth * sample->radius, facets) &&
                           is_clear(0.2 * sample->centre + 0.8 * sample->position, 0.15 * sample->radius, facets);
    (is_inside ? own : rejected).push_back(sample->centre);
  }
  return result;
}
} // namespace heaviside::mesher
