#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

// Boost 1.74 calls it unqualified.
using std::isnan;
#include <boost/math/interpolators/pchip.hpp>

namespace heaviside::materials
{
/// Piecewise cubic, and monotone wherever its points are. Beyond them it is constant to the left, and a straight line
/// to the right.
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
  /// As Boost asks, by halving the segments.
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
