#include "time/error_norms.h"

#include <heaviside/base/parallel.h>

#include <numeric>

namespace heaviside
{
ErrorNorms::ErrorNorms(const TwoStep &equations)
  : equations(equations)
{
  const Discretisation &discretisation = equations.discretisation;
  const Media &media = discretisation.media;
  const bool is_variable = discretisation.variable.exists;
  matrices = {is_variable ? discretisation.mass(media.permittivity) : discretisation.permittivity_mass(),
              is_variable ? discretisation.mass(media.conductivity) : discretisation.conductivity_mass()};
  if (equations.magnetic)
    matrices.push_back(is_variable ? discretisation.matrix(Integrand::curl_curl, media.reluctivity)
                                   : discretisation.curl_curl());

  const std::vector<double> &volumes = discretisation.variable.points.volumes;
  volume = parallel::sum(std::accumulate(volumes.begin(), volumes.end(), 0.));
  // The heat builds up over many steps, which the first does not foretell: it counts as 0.1 K at the least.
  scales[heat] = 0.01 * volume;
  for (const Port &port : discretisation.ports)
    if (port.supply->elastance > 0)
      scales[series_circuits] += std::pow(port.supply->capacitor_voltage, 2) / port.supply->elastance;
}

ErrorNorms::Squares ErrorNorms::of(const StateVariables &variables) const
{
  const auto square = [](const SparseMatrix &matrix, const Vector &field)
  { return std::abs(inner_product(field, matrix * field)); };
  const Vector e = equations.electric.field_of(variables.electric);
  Squares squares = {square(matrices[0], e), square(matrices[1], e)};
  // a' counts by its energy alone: in air it jumps at each corner of a drive, and no step could resolve that.
  if (equations.magnetic)
    squares[magnetic] = square(matrices[2], variables.magnetic) + square(matrices[0], variables.magnetic_rate);
  squares[heat] =
      inner_product(variables.heat, Vector(variables.heat).scale(equations.discretisation.variable.points.volumes));
  const std::vector<ElectricStep::SeriesState> series = equations.electric.series_states(variables.electric);
  for (std::size_t port = 0; port < series.size() && !equations.phasor_omega; ++port)
  {
    const Supply &supply = *equations.discretisation.ports[port].supply;
    squares[series_circuits] += supply.inductance * std::norm(series[port].current) +
                                (supply.elastance > 0 ? std::norm(series[port].voltage) / supply.elastance : 0);
  }
  return squares;
}

void ErrorNorms::widen_scales(const State &state)
{
  const Squares own = of(StateVariables().add(1, state));
  for (std::size_t norm = 0; norm < own.size(); ++norm)
    scales[norm] = std::max(scales[norm], own[norm]);
  // What has so little energy merely follows the displacement current, and its rounding errors.
  for (const Norm norm : {magnetic, series_circuits})
    scales[norm] = std::max(scales[norm], 1e-6 * scales[electric]);
}

double ErrorNorms::relative_size(const StateVariables &error, const State &latest) const
{
  const Squares own = of(error);
  double largest = 0;
  for (std::size_t norm = 0; norm < own.size(); ++norm)
    if (own[norm] > 0)
      largest = std::max(largest, own[norm] / (scales[norm] > 0
                                                   ? scales[norm]
                                                   : std::max(own[norm], of(StateVariables().add(1, latest))[norm])));
  return std::sqrt(largest);
}

double ErrorNorms::scale_of_heat() const
{
  return std::sqrt(scales[heat] / volume) * equations.heat->capacity();
}
} // namespace heaviside
