#include "circuits/port_matrices.h"

namespace heaviside
{
using dense::Matrix;

namespace
{
/// The matrix as a Network holds it: without the rows and columns of the ports for which it does not exist.
template <typename Number>
Network::Matrix<Number> entries(const Matrix &matrix, const std::vector<bool> &exists)
{
  Network::Matrix<Number> result(exists.size(), std::vector<std::optional<Number>>(exists.size()));
  for (std::size_t i = 0; i < exists.size(); ++i)
    for (std::size_t j = 0; j < exists.size(); ++j)
      if (exists[i] && exists[j])
      {
        if constexpr (std::is_same_v<Number, double>)
          result[i][j] = matrix(i, j).real();
        else
          result[i][j] = matrix(i, j);
      }
  return result;
}

Matrix congruent(const Matrix &matrix, const Matrix &basis)
{
  return basis.transpose() * Matrix(matrix * basis);
}
} // namespace

Matrix incidence_of(const std::vector<Port> &ports)
{
  const auto n = static_cast<int>(ports.size());
  Matrix incidence = Matrix::Identity(n, n);
  for (int mode = 0; mode < n; ++mode)
    for (const auto &[port, sense] : ports[mode].way_back)
      incidence(port, mode) = sense;
  return incidence;
}

Matrix energies(const std::function<Vector(const Vector &)> &matrix, const std::vector<Vector> &fields)
{
  Matrix result(fields.size(), fields.size());
  for (std::size_t j = 0; j < fields.size(); ++j)
  {
    const Vector image = matrix(fields[j]);
    for (std::size_t i = 0; i < fields.size(); ++i)
      result(i, j) = dot(fields[i], image);
  }
  return result;
}

Network to_network(const ModeMatrices &modes, const std::vector<Port> &ports, double omega)
{
  const auto n = static_cast<int>(ports.size());
  const Matrix t = incidence_of(ports);
  const Matrix t_transposed = t.transpose();
  Network network{{}, ports.at(0).supply->resistance};

  // The modes' currents for a unit current into each port, and for a unit voltage on it.
  const Matrix by_current = dense::solve(t, Matrix::Identity(n, n)).real().array().round().cast<Complex>();
  Matrix regular = modes.impedances;
  std::vector<bool> has_z(n, true);
  std::vector<bool> has_y(n, true);
  for (int port = 0; port < n; ++port)
  {
    network.ports.push_back(ports[port].name);
    for (int mode = 0; mode < n; ++mode)
      has_z[port] = has_z[port] && (omega > 0 || by_current(mode, port) == 0. || !ports[mode].is_isolated);
    has_y[port] = regular(port, port) != 0.; // a coil without resistance, at 0 Hz, where it couples to nothing
    regular(port, port) += has_y[port] ? 0 : 1;
  }
  const Matrix by_voltage = dense::solve(regular, t_transposed);
  Matrix conducted = by_voltage;
  for (int mode = 0; mode < n; ++mode)
    if (omega == 0 && ports[mode].is_isolated)
      conducted.row(mode).setZero();

  const Matrix z = congruent(modes.impedances, by_current);
  const Matrix y = t * conducted;
  const double z_0 = network.reference_impedance;
  const Matrix s =
      Matrix::Identity(n, n) - 2 * z_0 * t * dense::solve(modes.impedances + z_0 * t_transposed * t, t_transposed);
  network.impedance = entries<Complex>(z, has_z);
  network.admittance = entries<Complex>(y, has_y);
  network.scattering = entries<Complex>(s, std::vector<bool>(n, true));
  if (omega > 0)
  {
    network.inductance = entries<double>(z / Complex(0, omega), has_z);
    network.capacitance = entries<double>(y / Complex(0, omega), has_y);
    return network;
  }

  // By Poynting's theorem, the slopes of Z and Y at 0 Hz are the differences of the two energies.
  const bool is_magnetic = modes.magnetic_energies.size() > 0;
  const Matrix excess =
      is_magnetic ? Matrix(modes.magnetic_energies - modes.electric_energies) : Matrix(-modes.electric_energies);
  network.inductance = entries<double>(congruent(excess, by_current), has_z);
  network.capacitance = entries<double>(-congruent(excess, by_voltage), has_y);
  network.static_capacitance =
      entries<double>(congruent(modes.electric_energies, by_voltage), std::vector<bool>(n, true));
  if (is_magnetic)
    network.static_inductance = entries<double>(congruent(modes.magnetic_energies, by_current), has_z);
  return network;
}
} // namespace heaviside
