#include <heaviside/problem/drive.h>

#include "parameters/blame.h"
#include "parameters/registry.h"

#include <tuple>

namespace heaviside
{
Drive::Drive(const Expression &expression, Parameters &parameters, const std::string &key)
  : phase(parameters.expressions("Phase", 1, {}, "rad", "The phase of the drive in a harmonic run, such as '-2*pi/3'.",
                                 "0")[0]({}))
  , location(parameters.location(key))
  , amplitude(expression)
  , waveform(create_model<Waveform>(parameters.subsection("Waveform")))
{
  parameters.require(std::abs(phase) <= 2.001 * constants::pi, "Phase",
                     "is in radians and must lie within a turn; write degrees as '120*pi/180'");
}

double Drive::operator()(double time) const
{
  return amplitude ? (*amplitude)({time}) * blaming(*waveform, [&] { return waveform->value(time); }) : 0;
}

bool Drive::depends_on_time() const
{
  return amplitude && (amplitude->uses("t") || waveform->depends_on_time());
}

std::vector<double> Drive::corners(double end_time) const
{
  return amplitude ? blaming(*waveform, [&] { return waveform->corners(end_time); }) : std::vector<double>();
}

Supply::Supply(Parameters &parameters)
{
  const auto voltage = parameters.expressions("Voltage", 1, {"t"}, "V",
                                              "The voltage of the supply; in a harmonic run its amplitude.", "");
  const auto current = parameters.expressions("Current", 1, {"t"}, "A",
                                              "The total current that enters, given in place of the voltage.", "");
  parameters.require(voltage.empty() || current.empty(), "Current",
                     "and 'Voltage' are both set; keep one, or leave the other blank");
  if (!current.empty())
    std::tie(kind, drive) = std::pair(Kind::current, Drive(current[0], parameters, "Current"));
  else if (!voltage.empty())
    std::tie(kind, drive) = std::pair(Kind::voltage, Drive(voltage[0], parameters, "Voltage"));
  else
    drive = Drive(Expression("0", {"t"}, {}), parameters, "Voltage");

  resistance = parameters.non_negative("Series resistance", "Ohm", "A resistance in series with the supply.", 0.);
  inductance = parameters.non_negative("Series inductance", "H", "An inductance in series with the supply.", 0.);
  const double capacitance = parameters.non_negative(
      "Series capacitance", "F", "A capacitance in series with the supply; 0 for no capacitor.", 0.);
  elastance = capacitance > 0 ? 1 / capacitance : 0;
  capacitor_voltage = parameters.number("Capacitor voltage", "V",
                                        "The voltage of the series capacitor when it is switched on at t = 0.", 0.);
  parameters.require(capacitor_voltage == 0 || capacitance > 0, "Capacitor voltage", "needs a 'Series capacitance'");
  parameters.require(kind != Kind::current || !has_series_circuit(), "Current",
                     "is given, so nothing in series can act on it; drive by 'Voltage', or remove the series elements");
  if (kind == Kind::none && has_series_circuit()) // a load
    kind = Kind::voltage;
}
} // namespace heaviside
