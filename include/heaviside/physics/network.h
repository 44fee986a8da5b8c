#pragma once

#include <heaviside/base/types.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// A device as its ports see it, at one frequency.
struct Network
{
  /// By row and column. At 0 Hz a port that no conductor joins to the reference has no entries in Z and L, and a coil
  /// without resistance none in Y and C.
  template <typename Number>
  using Matrix = std::vector<std::vector<std::optional<Number>>>;

  std::vector<std::string> ports;
  /// Of S, in Ω.
  double reference_impedance = 0;
  Matrix<Complex> impedance;
  Matrix<Complex> admittance;
  Matrix<Complex> scattering;
  /// Im Z / ω and Im Y / ω, or their limits.
  Matrix<double> inductance;
  Matrix<double> capacitance;
  /// Only at 0 Hz: from the magnetic energy under unit currents, and from the electric energy under unit voltages.
  Matrix<double> static_inductance;
  Matrix<double> static_capacitance;
};
} // namespace heaviside
