#pragma once

#include "problem/ports.h"

#include <heaviside/algebra/derivative.h>

namespace heaviside
{
/// The resistor, the inductor and the capacitor in series with each port, at one time or frequency:
///
///     voltage = R i + L i' + u,     C u' = i.
struct SeriesElements
{
  /// The elements under these currents of the ports. `rate` is the formula for the time derivative of `variables`.
  static SeriesElements solve(const std::vector<Port> &ports, const std::vector<Complex> &currents,
                              const Derivative &rate);

  /// The i and the u of one port in a vector like `variables`. The capacitor's voltage u counts from the start.
  static Complex current(const Vector &variables, std::size_t port) { return variables[2 * port]; }
  static Complex capacitor_voltage(const Vector &variables, std::size_t port) { return variables[2 * port + 1]; }

  /// What the integrator advances: i and u for each port, on every rank.
  Vector variables;
  Vector voltages;
};
} // namespace heaviside
