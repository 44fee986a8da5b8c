#pragma once

#include <heaviside/base/error.h>

#include <array>
#include <vector>

namespace heaviside
{
/// A column of a file of measured values.
struct Quantity
{
  struct Unit
  {
    std::string symbol;
    /// The SI value is factor * value + offset.
    double factor = 1;
    double offset = 0;
  };

  /// Words by which a header may name it, the most telling first. Their case does not count.
  std::vector<std::string> names;
  /// Those that a header may give, the SI unit first.
  std::vector<Unit> units;
};

struct CurvePoint
{
  double x = 0;
  double y = 0;
  Location location;
};

/// Reads two columns as people save them: separated by commas, semicolons, tabs or spaces, with decimal points or
/// commas, below a title or a header, in UTF-8 or UTF-16. x comes first unless the header tells otherwise.
///
/// The result has at least two points, in SI units and with x rising. Whatever is ambiguous is refused with its line.
std::vector<CurvePoint> read_curve(const std::string &path, const Quantity &x, const Quantity &y);
} // namespace heaviside
