#include <heaviside/base/log.h>
#include <heaviside/base/version.h>
#include <heaviside/output/postprocessor.h>

#include <algorithm>
#include <tuple>

namespace
{
using namespace heaviside;

/// The head of a file in the format Touchstone 1.1. That format is ASCII, so other characters in a port's name become
/// '_'.
std::string touchstone_header(const Network &network)
{
  std::string text = "! Heaviside " HEAVISIDE_VERSION "\n";
  for (std::size_t port = 0; port < network.ports.size(); ++port)
  {
    std::string name = network.ports[port];
    std::replace_if(
        name.begin(), name.end(), [](char letter) { return letter < ' ' || letter > '~' || letter == '!'; }, '_');
    text += "! Port[" + std::to_string(port + 1) + "] = " + name + '\n';
  }
  return text + "# Hz S RI R " + to_exact_text(network.reference_impedance) + '\n';
}

/// The S matrix at one frequency, in Touchstone's layout. Each matrix row begins a new line, and a line holds at most
/// four entries. A two-port is the exception: it stands on one line, column by column.
std::string touchstone_data(const Network &network, double frequency)
{
  const std::size_t n = network.ports.size();
  std::string text = to_exact_text(frequency);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j)
    {
      const Complex s = *(n == 2 ? network.scattering[j][i] : network.scattering[i][j]);
      text +=
          (n > 2 && i + j > 0 && j % 4 == 0 ? "\n  " : " ") + to_exact_text(s.real()) + ' ' + to_exact_text(s.imag());
    }
  return text + '\n';
}

/// Adds an entry of a matrix to the table, or a blank if the entry does not exist.
void add(Table &table, const std::string &column, std::optional<double> value)
{
  value ? table.add(column, *value) : table.add(column, std::string());
}

/// Writes the line of impedance.csv for one frequency: all entries of R, L, C, Z, Y and S, in columns such as
/// "Z(a;b).re".
void write_row(const Network &network, double frequency, Table &table)
{
  table.add("frequency [Hz]", frequency);
  const auto for_each_entry = [&](const std::string &symbol, const std::string &unit, const auto &value)
  {
    for (std::size_t i = 0; i < network.ports.size(); ++i)
      for (std::size_t j = 0; j < network.ports.size(); ++j)
        add(table,
            symbol.substr(0, 1) + "(" + network.ports[i] + ";" + network.ports[j] + ")" + symbol.substr(1) + unit,
            value(i, j));
  };
  const auto part = [](const Network::Matrix<Complex> &matrix, bool is_real)
  {
    return [&matrix, is_real](std::size_t i, std::size_t j)
    { return matrix[i][j] ? std::optional(is_real ? matrix[i][j]->real() : matrix[i][j]->imag()) : std::nullopt; };
  };
  for_each_entry("R", " [Ohm]", part(network.impedance, true));
  for_each_entry("L", " [H]", [&](std::size_t i, std::size_t j) { return network.inductance[i][j]; });
  for_each_entry("C", " [F]", [&](std::size_t i, std::size_t j) { return network.capacitance[i][j]; });
  for (const auto &[symbol, unit, matrix] : {std::tuple("Z", " [Ohm]", &network.impedance),
                                             {"Y", " [S]", &network.admittance},
                                             {"S", "", &network.scattering}})
    for (const bool is_real : {true, false})
      for_each_entry(symbol + std::string(is_real ? ".re" : ".im"), unit, part(*matrix, is_real));
  table.end_row();
}

void write_matrix(const Network &network, const Network::Matrix<double> &matrix, const std::string &unit, Table &table)
{
  for (std::size_t i = 0; i < matrix.size(); ++i)
  {
    table.add("port", network.ports[i]);
    for (std::size_t j = 0; j < matrix.size(); ++j)
      add(table, network.ports[j] + " [" + unit + "]", matrix[i][j]);
    table.end_row();
  }
}

/// Tells the user which entries do not exist at 0 Hz, and warns if Z is not symmetric, as reciprocity demands.
void remark_on(const Network &network)
{
  for (std::size_t i = 0; i < network.ports.size(); ++i)
  {
    if (!network.impedance[i][i])
      log_note("At 0 Hz, Z does not exist for '" + network.ports[i] +
               "': no conductor joins it to the reference. Its R, L and Z are left blank; S is written.");
    if (!network.admittance[i][i])
      log_note("At 0 Hz, Y does not exist for '" + network.ports[i] +
               "': it has no resistance. Its C and Y are left blank; S is written.");
    for (std::size_t j = 0; j < i; ++j)
      if (const auto &z = network.impedance;
          z[i][j] && std::norm(*z[i][j] - *z[j][i]) > 1e-8 * std::abs(*z[i][i] * *z[j][j]))
        log_warning("the impedances between '" + network.ports[j] + "' and '" + network.ports[i] +
                    "' differ both ways by more than 1e-4; does current leave through a flux-parallel wall?");
  }
}

/// Writes the results of an impedance analysis: the matrices Z in Ω, Y in S and the scattering matrix, with R = Re Z, L
/// = Im Z / ω in H and C = Im Y / ω in F. In other analyses it does nothing.
class NetworkFiles : public Postprocessor
{
public:
  explicit NetworkFiles(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    const Network *network = solution.network();
    if (network == nullptr)
      return;
    remark_on(*network);
    write_row(*network, solution.time_or_frequency(), report.table("impedance.csv"));
    report.append("impedance.s" + std::to_string(network->ports.size()) + "p",
                  (report.is_first() ? touchstone_header(*network) : "") +
                      touchstone_data(*network, solution.time_or_frequency()));
    if (!network->static_capacitance.empty())
      write_matrix(*network, network->static_capacitance, "F", report.table("capacitance.csv"));
    if (!network->static_inductance.empty())
      write_matrix(*network, network->static_inductance, "H", report.table("inductance.csv"));
  }
};

HEAVISIDE_REGISTER_DEFAULT(
    Postprocessor, NetworkFiles, "network",
    "In an impedance analysis: impedance.csv, the Touchstone file, and at 0 Hz capacitance.csv and inductance.csv.");
} // namespace
