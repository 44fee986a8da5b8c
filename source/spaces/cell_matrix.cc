#include "spaces/cell_matrix.h"

#include <algorithm>

namespace heaviside
{
using Kind = Element::Kind;

namespace
{
/// The lower triangle of det J times the dot products of the mapped axes. With a `direction`, only their components
/// along it count.
Tensor axis_products(const Tensor &jacobian, Kind kind, const Point *direction)
{
  const double volume = determinant(jacobian);
  Tensor axes = Element::mapped_axes(kind, jacobian);
  for (int d = 0; d < 3 && direction != nullptr; ++d)
    axes[d] = {dot(axes[d], *direction), 0, 0};
  Tensor products{};
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
    {
      // Axes that are perpendicular but for rounding do not couple, which keeps a box mesh's matrices sparse.
      const double entry = dot(axes[a], axes[b]);
      products[a][b] = entry * entry < 1e-28 * dot(axes[a], axes[a]) * dot(axes[b], axes[b]) ? 0. : volume * entry;
    }
  return products;
}
} // namespace

bool vanishes(const Space &space, const Coefficient &coefficient, int cell)
{
  const auto begin = coefficient.begin() + static_cast<std::ptrdiff_t>(cell) * space.n_points;
  return std::all_of(begin, begin + space.n_points, [](double value) { return value == 0; });
}

void compute_metric(const Space &space, int cell, Kind kind, const std::vector<Point> &points,
                    const std::vector<double> &weights, const Coefficient &coefficient,
                    const std::vector<Point> &directions, Metric &metric)
{
  const std::size_t n_points = space.n_points;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
      metric[a][b].resize(n_points);
  const bool is_affine = space.mesh.is_affine(cell) && directions.empty();
  Tensor products{};
  for (std::size_t q = 0; q < n_points; ++q)
  {
    if (q == 0 || !is_affine)
      products = axis_products(space.mesh.map(cell, points[q]).jacobian, kind,
                               directions.empty() ? nullptr : &directions[cell * n_points + q]);
    for (int a = 0; a < 3; ++a)
      for (int b = 0; b <= a; ++b)
        metric[a][b][q] = coefficient[cell * n_points + q] * weights[q] * products[a][b];
  }
}
} // namespace heaviside
