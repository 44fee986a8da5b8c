#pragma once

#include <heaviside/base/types.h>
#include <heaviside/parameters/plugin.h>

#include <memory>
#include <vector>

namespace heaviside
{
/// The plugin family of `subsection Waveform`: a shape in time, w(t), by which a Drive multiplies its expression.
///
/// The core calls the functions at any times and in any order. They must give the same results on every rank, and must
/// not communicate.
///
/// \code
/// #include <heaviside/problem/drive.h>
/// #include <algorithm>
/// using namespace heaviside;
///
/// struct Ramp : Waveform
/// {
///   explicit Ramp(Parameters &parameters) : rise(parameters.positive("Rise time", "s", "When it reaches 1.")) {}
///   double value(double time) const override { return std::clamp(time / rise, 0., 1.); }
///   std::vector<double> corners(double end_time) const override
///   {
///     return rise <= end_time ? std::vector{0., rise} : std::vector{0.};
///   }
///   double rise;
/// };
/// HEAVISIDE_REGISTER(Waveform, Ramp, "ramp", "Rises evenly from 0 to 1, and stays there.");
/// \endcode
class Waveform : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "waveform";

  /// The value w(t) at a time in s. The drive's expression times w has the drive's unit.
  virtual double value(double time) const = 0;
  /// The times from 0 to `end_time`, in s and ascending, at which w or its slope jumps. The integrators end a time step
  /// on each of them that is sharp or stands alone.
  virtual std::vector<double> corners(double /*end_time*/) const { return {}; }
  /// Whether w changes in time. A harmonic analysis refuses a waveform that does.
  virtual bool depends_on_time() const { return true; }
};

/// A given function of time, such as a terminal's voltage: an expression f(t) from the input, times a Waveform w(t).
///
/// In a harmonic run f w is the amplitude of the phasor f w exp(i phase). A rank may call each function alone.
///
/// \code
/// Drive read_current(Parameters &parameters)
/// {
///   const Expression formula = parameters.expressions("Current", 1, {"t"}, "A", "The current in time.")[0];
///   return Drive(formula, parameters, "Current");
/// }
/// \endcode
class Drive
{
public:
  /// A drive that is always zero.
  Drive() = default;
  /// Takes f, an expression in t that was read from the parameter `key`. It reads `Phase` and `subsection Waveform`
  /// from the same parameters.
  Drive(const Expression &expression, Parameters &parameters, const std::string &key);

  /// The value f(t) w(t) at a time in s, without the phase.
  double operator()(double time) const;
  /// The value f(t) w(t) exp(i phase) at a time in s.
  Complex phasor(double time) const { return (*this)(time)*std::polar(1., phase); }
  /// Whether the expression uses t, or the waveform changes in time.
  bool depends_on_time() const;
  /// The waveform's corners up to `end_time`, in s. Those of the expression are not among them.
  std::vector<double> corners(double end_time) const;

  /// The phase in rad. Only a harmonic run accepts one that is not 0.
  double phase = 0;
  /// Where the input sets the expression, for messages.
  Location location;

private:
  std::optional<Expression> amplitude;
  std::shared_ptr<const Waveform> waveform;
};

/// What feeds a terminal or a coil: a given current, or a given voltage behind a series circuit.
///
/// With a given voltage, the voltage V of the terminal or coil and the current I that enters it obey
///
///     V + R I + L I' + (1/C) ∫ I dt = drive + capacitor_voltage
///
/// A Source hands one over in its Source::Winding.
///
/// \code
/// bool is_current_driven(Parameters &parameters) { return Supply(parameters).kind == Supply::Kind::current; }
/// \endcode
struct Supply
{
  /// What the drive prescribes.
  enum class Kind
  {
    /// Nothing. The core refuses this, unless the analysis supplies the ports itself.
    none,
    /// The voltage behind the series circuit, in V.
    voltage,
    /// The total current that enters, in A.
    current
  };

  /// A supply of the kind `none`.
  Supply() = default;
  /// Reads `Voltage` or `Current` as a Drive, and the parameters of the series circuit. A series circuit without a
  /// voltage is a load: its drive is 0 V.
  explicit Supply(Parameters &parameters);

  /// Whether there is a resistor, an inductor or a capacitor in series.
  bool has_series_circuit() const { return resistance + inductance + elastance > 0; }

  /// Whether the drive is a voltage or a current.
  Kind kind = Kind::none;
  /// The given voltage in V, or the given current in A.
  Drive drive;
  /// The series resistance R, in Ω.
  double resistance = 0;
  /// The series inductance L, in H.
  double inductance = 0;
  /// The reciprocal 1/C of the series capacitance, in 1/F; 0 without a capacitor.
  double elastance = 0;
  /// The voltage to which the capacitor is charged until t = 0, in V. It adds to the drive.
  double capacitor_voltage = 0;
};
} // namespace heaviside
