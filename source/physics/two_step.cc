#include "physics/two_step.h"

namespace heaviside
{
TwoStep::TwoStep(const Discretisation &discretisation, const Gauge &gauge)
  : discretisation(discretisation)
  , sources(discretisation)
  , electric(discretisation, sources)
{
  if (discretisation.has_magnetic_step)
    magnetic.emplace(discretisation, gauge);
}

State TwoStep::solve_harmonic(double omega)
{
  const Derivative first{{0, omega}, {}};
  State state{0., electric.solve(0, first), {}};
  electric.release();
  if (magnetic)
  {
    state.magnetic = magnetic->solve(state.electric.current, first, {-omega * omega, {}});
    magnetic->release();
  }
  return state;
}

State TwoStep::solve_sinusoidal(double omega)
{
  // Re(X exp(iωt)) is -Re X half a period before t = 0, and Im X a quarter before.
  const double period = 2 * constants::pi / omega;
  const Derivative first{{0, omega}, {}};
  State state;
  state.add(-1, {{}, electric.solve(-period / 2, first)}).add({0, 1}, {{}, electric.solve(-period / 4, first)});
  electric.release();
  if (magnetic)
  {
    state.magnetic = magnetic->solve(state.electric.current, first, {-omega * omega, {}});
    magnetic->release();
  }
  return state;
}

State TwoStep::stage(double drive_time, double length, const StateVariables &start)
{
  const double c = 1 / length;
  State state{drive_time, electric.solve(drive_time, {c, -c * start.electric}), {}};
  if (magnetic)
    state.magnetic = magnetic->solve(state.electric.current, {c, -c * start.magnetic},
                                     {c * c, -c * start.magnetic_rate - c * c * start.magnetic});
  return state;
}

std::vector<int> TwoStep::variable_sizes() const
{
  const int n_edges = magnetic ? discretisation.space.edges.map.n_owned() : 0;
  return {electric.level_size(), n_edges, n_edges};
}
} // namespace heaviside
