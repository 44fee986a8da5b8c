#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

// The header pchip.hpp of Boost 1.74 calls isnan without its namespace.
using std::isnan;
#include <boost/math/interpolators/pchip.hpp>

namespace heaviside::materials
{
/// Interpolates points, whose x must rise, by a piecewise cubic that is monotone wherever the points are. Left of the
/// first point the curve is constant. Right of the last it is a straight line with the slope `final_slope`.
class MonotoneCurve
{
public:
  MonotoneCurve(const std::vector<double> &x, const std::vector<double> &y, double final_slope)
    : first(x.front())
    , last(x.back())
    , final_slope(final_slope)
    , spline(at_least_four(x), at_least_four(y))
  {
  }

  double operator()(double x) const
  {
    return spline(std::clamp(x, first, last)) + final_slope * std::max(x - last, 0.);
  }

private:
  /// Boost's interpolator needs four points, so the segments of a shorter list are halved.
  static std::vector<double> at_least_four(std::vector<double> values)
  {
    while (values.size() < 4)
      for (std::size_t i = values.size() - 1; i > 0; --i)
        values.insert(values.begin() + i, (values[i - 1] + values[i]) / 2);
    return values;
  }

  double first;
  double last;
  double final_slope;
  boost::math::interpolators::pchip<std::vector<double>> spline;
};
} // namespace heaviside::materials
