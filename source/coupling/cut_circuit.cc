#include "coupling/cut_circuit.h"

namespace heaviside
{
std::vector<int> CutCircuit::find_cuts(const Discretisation &discretisation)
{
  const Boundaries &boundaries = discretisation.boundaries;
  std::vector<int> cuts;
  for (int terminal = 0; terminal < static_cast<int>(discretisation.input.terminals.size()); ++terminal)
    if (boundaries.is_cut(terminal) && boundaries.is_current_driven(terminal))
      cuts.push_back(terminal);
  return cuts;
}

CutCircuit::CutCircuit(const Discretisation &discretisation, Circuit::Settings settings)
  : cuts(find_cuts(discretisation))
  , n_terminals(discretisation.input.terminals.size())
  , duals(cuts.size(), Port{"", &no_supply})
  , circuit(duals, std::move(settings))
{
}

State CutCircuit::solve(State state, const Solve &solve_fields)
{
  const auto at_cuts = [&](const Vector &of_terminals)
  {
    std::vector<Complex> values;
    for (const int cut : cuts)
      values.push_back(of_terminals[cut]);
    return to_vector(values);
  };
  State trial;
  const auto respond = [&](const Vector &voltages, bool is_probe) -> Circuit::Response
  {
    std::vector<Complex> of_terminals(n_terminals);
    for (std::size_t index = 0; index < cuts.size(); ++index)
      of_terminals[cuts[index]] = voltages[index];
    trial = state;
    trial.drives.cut_voltages = to_vector(of_terminals);
    trial = solve_fields(std::move(trial), is_probe);
    return {at_cuts(trial.ports.terminal_currents),
            -at_cuts(trial.drives.fed_currents),
            {trial.electric.factor, trial.magnetic.factor}};
  };
  circuit.solve(0, at_cuts(state.drives.cut_voltages), respond, [&] { state = std::move(trial); });
  return state;
}
} // namespace heaviside
