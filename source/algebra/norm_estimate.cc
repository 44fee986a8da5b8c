#include "algebra/norm_estimate.h"

#include "algebra/index_map.h"

#include <heaviside/base/parallel.h>

#include <cmath>

namespace heaviside
{
namespace
{
/// The sum of the magnitudes, and the conjugate signs.
std::pair<double, Vector> polar(const Vector &vector)
{
  std::vector<Vector::Part> signs = vector.parts();
  double sum = 0;
  for (std::size_t i = 0; !signs.empty() && i < signs[0].size(); ++i)
  {
    const double size = std::abs(vector[i]);
    sum += size;
    signs[0][i] = size > 0 ? signs[0][i] / size : 1;
    if (signs.size() > 1)
      signs[1][i] /= size > 0 ? -size : 1;
  }
  return {parallel::sum(sum), Vector(std::move(signs))};
}

/// The unit vector at the largest entry.
Vector steepest_column(const Vector &slopes, const IndexMap &columns)
{
  int best = 0;
  for (int i = 1; i < columns.n_owned(); ++i)
    if (std::abs(slopes[i]) > std::abs(slopes[best]))
      best = i;
  const double own = columns.n_owned() > 0 ? std::abs(slopes[best]) : -1;
  const double winner = parallel::maximum(own == parallel::maximum(own) ? parallel::rank() : -1.);
  Vector::Part unit(columns.n_owned(), 0.);
  if (winner == parallel::rank())
    unit[best] = 1;
  return Vector(std::move(unit));
}
} // namespace

double estimate_one_norm(int n_owned, const std::function<Vector(const Vector &)> &times,
                         const std::function<Vector(const Vector &)> &transpose_times)
{
  const IndexMap columns(n_owned);
  double estimate = 0;
  // The climb may end on a lesser peak, so it starts from an even vector and from two of mixed signs.
  for (int start = 0; start < 3; ++start)
  {
    Vector::Part entries(n_owned);
    for (int i = 0; i < n_owned; ++i)
      entries[i] = std::copysign(1. / columns.n_global(), std::cos(start * std::pow(columns.global(i), 1.5)));
    Vector x(std::move(entries));
    double height = 0;
    for (int step = 0; step < 5; ++step)
    {
      const auto [size, signs] = polar(times(x));
      if (!std::isfinite(size))
        return HUGE_VAL;
      if (size <= height)
        break;
      height = size;
      x = steepest_column(transpose_times(signs), columns);
    }
    estimate = std::max(estimate, height);
  }
  return estimate;
}
} // namespace heaviside
