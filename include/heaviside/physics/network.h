#pragma once

#include <heaviside/base/types.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// The device as its ports see it at one frequency. A postprocessor gets it from Solution::network.
///
/// A *port* is one of `subsection Ports`, a stranded coil, or a terminal that neither floats nor is the reference. With
/// the phasors V of the ports' voltages, I of the currents that enter them, and the reference impedance Z0:
///
///     V = Z I      I = Y V      S = (Z - Z0) (Z + Z0)⁻¹
///
/// Every rank has the whole network.
///
/// \code
/// std::optional<double> resistance_of_first_port(const Network &network)
/// {
///   const std::optional<Complex> z = network.impedance[0][0];
///   return z ? std::optional(z->real()) : std::nullopt;
/// }
/// \endcode
struct Network
{
  /// A square matrix, indexed [i][j] in the order of `ports`. An entry that does not exist is empty. At 0 Hz, a port
  /// that no conductor joins to the reference has none in Z and L, and a coil without resistance none in Y and C.
  template <typename Number>
  using Matrix = std::vector<std::vector<std::optional<Number>>>;

  /// The names of the ports: first the terminals, then those of `Ports`, then the coils, each in the order of the .prm
  /// file.
  std::vector<std::string> ports;
  /// The impedance Z0 to which S refers, in Ω.
  double reference_impedance = 0;
  /// The impedance matrix Z, in Ω.
  Matrix<Complex> impedance;
  /// The admittance matrix Y, in siemens.
  Matrix<Complex> admittance;
  /// The scattering matrix S, which has no unit. All its entries exist.
  Matrix<Complex> scattering;
  /// L = Im Z / ω, or its limit at 0 Hz, in H.
  Matrix<double> inductance;
  /// C = Im Y / ω, or its limit at 0 Hz, in F.
  Matrix<double> capacitance;
  /// The inductances from the magnetic energy under unit direct currents, in H. The matrix has size 0 above 0 Hz, and
  /// in a run without the magnetic step.
  Matrix<double> static_inductance;
  /// The capacitances from the electric energy under unit direct voltages, in F. The matrix has size 0 above 0 Hz.
  Matrix<double> static_capacitance;
};
} // namespace heaviside
