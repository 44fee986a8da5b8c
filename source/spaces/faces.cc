#include "spaces/faces.h"

#include <cmath>
#include <tuple>

namespace heaviside
{
std::vector<FacePoint> face_points(const Space &space, int cell, const std::function<bool(int)> &is_chosen)
{

  const Quadrature &rule = space.quadrature;
  std::vector<FacePoint> points;
  for (int face = 0; face < 6; ++face)
  {
    const int d = face / 2;
    const int side = face % 2;
    if (const int entity = space.mesh.coarse_face(cell, face); entity < 0 || !is_chosen(entity))
      continue;
    for (std::size_t i = 0; i < rule.points_1d.size(); ++i)
      for (std::size_t j = 0; j < rule.points_1d.size(); ++j)
      {
        Point reference{};
        std::tie(reference[d], reference[(d + 1) % 3], reference[(d + 2) % 3]) =
            std::tuple(side, rule.points_1d[i], rule.points_1d[j]);
        // Nanson's formula: n dS = det J  J⁻ᵀ n̂ dŜ.
        const auto [position, jacobian] = space.mesh.map(cell, reference);
        const Point across = inverse(jacobian)[d];
        const double length = std::hypot(across[0], across[1], across[2]);
        const double factor = (side == 0 ? -1 : 1) / length;
        points.push_back({reference,
                          position,
                          {factor * across[0], factor * across[1], factor * across[2]},
                          determinant(jacobian) * length * rule.weights_1d[i] * rule.weights_1d[j]});
      }
  }
  return points;
}
} // namespace heaviside
