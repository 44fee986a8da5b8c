#pragma once

#include <heaviside/base/error.h>

#include <array>
#include <functional>
#include <vector>

namespace heaviside
{
class Parameters;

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
  /// Those that a header may give, the SI unit first. Of two that differ by case alone, the likelier comes first.
  std::vector<Unit> units;
};

struct CurvePoint
{
  double x = 0;
  double y = 0;
  Location location;
};

/// One axis of a curve.
struct CurveAxis
{
  /// A quantity that a file may give in place of the axis's own, as a resistivity for a conductivity.
  struct Substitute
  {
    Quantity quantity;
    /// The axis's value, from the substitute's and the other axis's, all in SI units.
    std::function<double(double value, double other)> convert;
  };

  /// With "B", the parameters `B column` and `B unit` belong to it.
  std::string key;
  Quantity quantity;
  std::vector<Substitute> substitutes;
};

/// Reads two columns as people, instruments and programs save them: see doc/curves.md. x comes first unless the header
/// tells otherwise.
///
/// The result has at least two points, in SI units and with x rising. Whatever is ambiguous is refused with its line.
std::vector<CurvePoint> read_curve(const std::string &path, const Quantity &x, const Quantity &y);

/// The same for the parameter `Curve file`, which it declares with this description. It also declares the parameters
/// that choose the columns, the units and the decimal mark. The result is empty while the plugin is only listed.
std::vector<CurvePoint> read_curve(Parameters &parameters, const std::string &description, const CurveAxis &x,
                                   const CurveAxis &y);

/// The same for a voltage, a current or a flux density against time. A time that repeats is a jump.
std::vector<CurvePoint> read_waveform(Parameters &parameters);
} // namespace heaviside
