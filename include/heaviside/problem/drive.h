#pragma once

#include <heaviside/base/types.h>
#include <heaviside/parameters/plugin.h>

#include <memory>
#include <vector>

namespace heaviside
{
/// The plugins of a drive's `subsection Waveform`: a shape in time, by which the drive's expression is multiplied.
class Waveform : public Plugin
{
public:
  static constexpr const char *family = "waveform";

  virtual double value(double time) const = 0;
  /// The times in [0, end_time], ascending, at which it jumps or its slope does. The integrators land on them.
  virtual std::vector<double> corners(double /*end_time*/) const { return {}; }
  virtual bool depends_on_time() const { return true; }
};

/// An expression in t, times the `Waveform` beside it, turned by the `Phase`.
class Drive
{
public:
  /// Zero.
  Drive() = default;
  /// `key` is the parameter that the expression came from.
  Drive(const Expression &expression, Parameters &parameters, const std::string &key);

  /// Without the phase.
  double operator()(double time) const;
  Complex phasor(double time) const { return (*this)(time)*std::polar(1., phase); }
  bool depends_on_time() const;
  std::vector<double> corners(double end_time) const;

  double phase = 0;
  Location location;

private:
  std::optional<Expression> amplitude;
  std::shared_ptr<const Waveform> waveform;
};

/// What feeds a terminal or a coil: a current, or a voltage behind a resistor, an inductor and a capacitor in series.
struct Supply
{
  enum class Kind
  {
    none,
    voltage,
    current
  };

  Supply() = default;
  explicit Supply(Parameters &parameters);

  bool has_series_circuit() const { return resistance + inductance + elastance > 0; }

  Kind kind = Kind::none;
  Drive drive;
  double resistance = 0;
  double inductance = 0;
  /// 1 / C; 0 without a capacitor.
  double elastance = 0;
  /// To which it is charged until t = 0. It adds to the drive.
  double capacitor_voltage = 0;
};
} // namespace heaviside
