#include "circuits/series_elements.h"

#include "algebra/blocks.h"

namespace heaviside
{
SeriesElements SeriesElements::solve(const std::vector<Port> &ports, const std::vector<Complex> &currents,
                                     const Derivative &rate)
{
  std::vector<Complex> variables;
  std::vector<Complex> voltages;
  for (std::size_t port = 0; port < ports.size(); ++port)
  {
    const Supply &supply = *ports[port].supply;
    const Complex i = currents[port];
    const Complex u = (supply.elastance * i - capacitor_voltage(rate.offset, port)) /
                      (rate.factor == 0. ? vanishing_rate : rate.factor);
    voltages.push_back(supply.resistance * i + supply.inductance * (rate.factor * i + current(rate.offset, port)) + u);
    variables.insert(variables.end(), {i, u});
  }
  return {to_vector(variables), to_vector(voltages)};
}
} // namespace heaviside
