#include "coupling/steady_states.h"

#include "circuits/port_matrices.h"
#include "magnetic_solvers/split_system.h"

namespace heaviside
{
namespace
{
State released(TwoStep &equations, State state)
{
  equations.release();
  return state;
}
} // namespace

State solve_harmonic(TwoStep &equations, double omega)
{
  TwoStep::Solves solves = equations.harmonic_solves(0, omega);
  const auto steady_heat = [&](const Vector &loss) { return equations.heat->solve(0, {}, loss); };
  if (equations.heat && equations.circuit)
  {
    // The circuits are solved for each temperature, and not the other way round: under a given current, a resistance
    // that rises with the temperature may have no steady state.
    const TwoStep::Solves in_turn{[&](State &state) { state = equations.couple(state, solves); }, [](State &) {},
                                  steady_heat};
    return released(equations, equations.couple_materials({0.}, in_turn, true));
  }
  solves.heat = steady_heat;
  // Make room for the magnetic step's larger factorisation, unless the electric step's is needed again: an iteration
  // comes back to it, and a split or an iterative magnetic step shares it.
  const bool is_iterative_phasor = omega > 0 && equations.discretisation.solver.iterative() != nullptr;
  if (!equations.discretisation.variable.exists && !equations.circuit && !is_iterative_phasor &&
      !SplitSystem::is_promising(equations.discretisation, {{0, omega}, -omega * omega}))
    solves.magnetic = [&, solve = solves.magnetic](State &state)
    {
      equations.electric.release();
      solve(state);
    };
  return released(equations, equations.couple({0.}, solves));
}

std::pair<Network, State> solve_ports(TwoStep &equations, double omega)
{
  const TwoStep::Solves solves = equations.harmonic_solves(0, omega);
  // In the static limit, L and C come from the energies of the modes' fields for one ampere.
  std::vector<Vector> fields;
  std::vector<Vector> potentials;
  const auto respond = [&](const Vector &mode_currents, bool /*is_probe*/)
  {
    const State state = equations.couple_materials(State::guessing(0, {{}, mode_currents}), solves, false);
    if (omega == 0)
    {
      fields.push_back(1 / largest_entry(mode_currents) * state.electric.field);
      potentials.push_back(1 / largest_entry(mode_currents) * state.magnetic.reported);
    }
    return equations.response(state);
  };
  ModeMatrices modes = equations.circuit->measure(omega, respond);
  const Terms &terms = equations.operators.terms();
  modes.electric_energies = energies([&](const Vector &e) { return terms.current({}, e); }, fields);
  if (equations.magnetic)
    modes.magnetic_energies = energies([&](const Vector &a) { return terms.curl_curl() * a; }, potentials);
  return {to_network(modes, equations.discretisation.ports, omega),
          released(equations, equations.couple({0.}, solves))};
}

State solve_before_start(TwoStep &equations)
{
  return released(equations, equations.couple({0.}, equations.harmonic_solves(0, 0)));
}

State solve_sinusoidal(TwoStep &equations, double omega)
{
  // Re(X exp(iωt)) is -Re X half a period before t = 0, and Im X a quarter before.
  const double period = 2 * constants::pi / omega;
  const auto solve_at = [&](double time) { return equations.couple({time}, equations.harmonic_solves(time, omega)); };
  return released(equations, State().add(-1, solve_at(-period / 2)).add({0, 1}, solve_at(-period / 4)));
}
} // namespace heaviside
