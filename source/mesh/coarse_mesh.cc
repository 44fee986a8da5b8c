#include "mesh/coarse_mesh.h"

#include <algorithm>

namespace heaviside
{
std::pair<Point, Point> CoarseMesh::bounding_box() const
{
  Point lower = vertices[0];
  Point upper = lower;
  for (const Point &vertex : vertices)
    for (int d = 0; d < 3; ++d)
    {
      lower[d] = std::min(lower[d], vertex[d]);
      upper[d] = std::max(upper[d], vertex[d]);
    }
  return {lower, upper};
}

double CoarseMesh::extent() const
{
  const auto [lower, upper] = bounding_box();
  return std::max({upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]});
}

int CoarseMesh::geometry_order() const
{
  int order = 1;
  for (const Cell &cell : cells)
    order = std::max(order, cell.map.is_curved() ? cell.map.order() : 1);
  return order;
}
} // namespace heaviside
