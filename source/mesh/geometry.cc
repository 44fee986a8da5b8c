#include "mesh/geometry.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace heaviside
{
namespace
{
Point trilinear(const std::array<Point, 8> &corners, const Point &reference)
{
  Point position{};
  for (int corner = 0; corner < 8; ++corner)
  {
    double weight = 1;
    for (int d = 0; d < 3; ++d)
      weight *= (corner >> d) % 2 == 1 ? reference[d] : 1 - reference[d];
    for (int i = 0; i < 3; ++i)
      position[i] += weight * corners[corner][i];
  }
  return position;
}

Point reference_node(int node)
{
  const auto index = unflatten(node, {3, 3, 3});
  return {index[0] / 2., index[1] / 2., index[2] / 2.};
}

double distance(const Point &a, const Point &b)
{
  return length({a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

Point affine_image(const MappedPoint &affine, const Point &reference)
{
  Point position = affine.position;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      position[i] += affine.jacobian[i][j] * reference[j];
  return position;
}
} // namespace

std::pair<double, Point> trilinear(const std::array<int, 8> &corners, const Point &reference)
{
  std::pair<double, Point> sum{};
  for (int corner = 0; corner < 8; ++corner)
  {
    const auto is_upper = unflatten(corner, {2, 2, 2});
    const auto weight = [&](int d) { return is_upper[d % 3] == 1 ? reference[d % 3] : 1 - reference[d % 3]; };
    sum.first += corners[corner] * weight(0) * weight(1) * weight(2);
    for (int d = 0; d < 3; ++d)
      sum.second[d] += corners[corner] * (2 * is_upper[d] - 1) * weight(d + 1) * weight(d + 2);
  }
  return sum;
}

double determinant(const Tensor &m)
{
  return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1]) - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0]) +
         m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
}

Tensor inverse(const Tensor &m)
{
  const double scale = 1 / determinant(m);
  Tensor result{};
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      result[j][i] = scale * (m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                              m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3]);
  return result;
}

CellMap::CellMap(const std::vector<Point> &cell_nodes)
{
  const bool has_midpoints = cell_nodes.size() == 27;
  std::array<Point, 8> corners{};
  for (int corner = 0; corner < 8; ++corner)
    corners[corner] = cell_nodes[has_midpoints ? 2 * flatten(unflatten(corner, {2, 2, 2}), {3, 3, 3}) : corner];

  MappedPoint origin{corners[0], {}};
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      origin.jacobian[i][j] = corners[1 << j][i] - corners[0][i];

  const double tolerance = 1e-13 * std::min({distance(corners[0], corners[1]), distance(corners[0], corners[2]),
                                             distance(corners[0], corners[4])});
  bool is_parallelepiped = true;
  for (int node = 0; node < 27; ++node)
  {
    const Point straight = trilinear(corners, reference_node(node));
    nodes[node] = has_midpoints ? cell_nodes[node] : straight;
    curved = curved || distance(nodes[node], straight) > tolerance;
    is_parallelepiped =
        is_parallelepiped && distance(nodes[node], affine_image(origin, reference_node(node))) <= tolerance;
  }
  if (is_parallelepiped)
    affine = origin;
}

MappedPoint CellMap::operator()(const Point &reference) const
{
  if (affine)
    return {affine_image(*affine, reference), affine->jacobian};

  // One direction at a time. Offsets from the centre keep the digits of a small cell far from the origin.
  Tensor value{};
  Tensor slope{};
  for (int d = 0; d < 3; ++d)
  {
    // The Lagrange polynomials of the points 0, 1/2 and 1.
    const double x = reference[d];
    value[d] = {(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)};
    slope[d] = {4 * x - 3, 4 - 8 * x, 4 * x - 1};
  }
  MappedPoint result{centre(), {}};
  for (int i = 0; i < 3; ++i)
    for (int c = 0; c < 3; ++c)
    {
      Point plane{}; // the value, and its slopes in the first two directions
      for (int b = 0; b < 3; ++b)
      {
        const auto offset = [&](int a) { return nodes[a + 3 * b + 9 * c][i] - nodes[13][i]; };
        const Point line = {offset(0), offset(1), offset(2)};
        plane[0] += dot(line, value[0]) * value[1][b];
        plane[1] += dot(line, slope[0]) * value[1][b];
        plane[2] += dot(line, value[0]) * slope[1][b];
      }
      result.position[i] += plane[0] * value[2][c];
      result.jacobian[i][0] += plane[1] * value[2][c];
      result.jacobian[i][1] += plane[2] * value[2][c];
      result.jacobian[i][2] += plane[0] * slope[2][c];
    }
  return result;
}

std::pair<Point, Point> CellMap::bounding_box() const
{
  std::pair<Point, Point> box;
  for (int d = 0; d < 3; ++d)
  {
    const auto [lowest, highest] =
        std::minmax_element(nodes.begin(), nodes.end(), [&](const Point &a, const Point &b) { return a[d] < b[d]; });
    const double bulge = curved ? 0.2 * ((*highest)[d] - (*lowest)[d]) : 0;
    std::tie(box.first[d], box.second[d]) = std::pair((*lowest)[d] - bulge, (*highest)[d] + bulge);
  }
  return box;
}

std::optional<Point> CellMap::locate(const Point &position) const
{
  double radius = 0;
  for (const Point &node : nodes)
    radius = std::max(radius, distance(node, centre()));
  if (distance(position, centre()) > 2 * radius)
    return std::nullopt;

  // Newton's method, kept inside the cube, where the map is invertible.
  Point reference = {0.5, 0.5, 0.5};
  for (int iteration = 0; iteration < 50; ++iteration)
  {
    const MappedPoint mapped = (*this)(reference);
    const Tensor back = inverse(mapped.jacobian);
    const Point before = reference;
    double largest_step = 0;
    for (int i = 0; i < 3; ++i)
    {
      double step = 0;
      for (int j = 0; j < 3; ++j)
        step += back[i][j] * (position[j] - mapped.position[j]);
      reference[i] = std::clamp(reference[i] + step, 0., 1.);
      largest_step = std::max(largest_step, std::abs(step));
    }
    if (largest_step < 1e-8)
      return reference;
    if (distance(before, reference) < 1e-12) // held at the surface
      break;
  }
  return std::nullopt;
}
} // namespace heaviside
