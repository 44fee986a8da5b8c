#include "spaces/faces.h"

namespace heaviside
{
std::vector<FacePoint> face_points(const Space &space, int cell, const std::function<bool(int)> &is_chosen)
{
  const Quadrature &rule = space.quadrature(cell);
  std::vector<FacePoint> points;
  for (int index = 0; index < static_cast<int>(rule.cell.faces.size()); ++index)
  {
    if (const int entity = space.mesh.coarse_face(cell, index); entity < 0 || !is_chosen(entity))
      continue;
    // A triangle is integrated as a collapsed square, which needs the Gauss rule for the weight 1 - t. The quadrature
    // of a tetrahedron or a prism has that rule as its second axis.
    const ReferenceCell::Face &face = rule.cell.faces[index];
    const bool is_triangle = face.rim.size() == 3;
    const GaussRule &first = rule.axes[0];
    const GaussRule &second = rule.axes[is_triangle ? 1 : 0];
    for (int i = 0; i < space.n_points_1d; ++i)
      for (int j = 0; j < space.n_points_1d; ++j)
      {
        const double t = second.points[j];
        const Point reference =
            face.origin + first.points[i] * (is_triangle ? 1 - t : 1) * face.first + t * face.second;
        const auto [position, jacobian] = space.mesh.map(cell, reference);
        const Point across = face.normal(jacobian);
        points.push_back(
            {reference, position, unit_vector(across), length(across) * first.weights[i] * second.weights[j]});
      }
  }
  return points;
}
} // namespace heaviside
