#include "physics/electric_step.h"

#include <algorithm>
#include <limits>

namespace heaviside
{
namespace
{
constexpr int all_levels = std::numeric_limits<int>::max();
} // namespace

ElectricStep::ElectricStep(const Discretisation &discretisation, ImpressedSources &sources)
  : discretisation(discretisation)
  , sources(sources)
  , blocks(
        {discretisation.space.edges.map.n_owned(), sources.has_charge() ? discretisation.space.nodes.map.n_owned() : 0})
  , basis(discretisation.space, discretisation.media.levels, discretisation.boundaries.terminals())
{
  for (int terminal = 0; terminal < static_cast<int>(discretisation.input.terminals.size()); ++terminal)
  {
    const Vector function = basis.indicator(terminal);
    terminals.push_back({function, discretisation.space.gradient(function), basis.contact(terminal)});
  }
}

ElectricStep::Block ElectricStep::factorise(int first_level, int end_level, const MassFactors &factors) const
{
  const PotentialBasis::Functions functions = basis.functions(first_level, end_level);
  return {functions,
          discretisation.solver.invert(
              discretisation.assemble({{functions.gradients, functions.gradients, 0, factors}}), "electric step")};
}

ElectricStep::System &ElectricStep::system(Complex c)
{
  return systems.get({1, c},
                     [&]
                     {
                       auto rows = std::make_unique<System>();
                       const int first_insulator = c == 0. ? discretisation.media.n_conducting_levels : all_levels;
                       rows->push_back(factorise(0, first_insulator, {1, c}));
                       if (c == 0.)
                         rows->push_back(factorise(first_insulator, all_levels, {0, 1}));
                       return rows;
                     });
}

/// Adds the combination of the block's functions that makes -Gᵀ flux equal to the nodal source.
void ElectricStep::correct(const Block &block, const Vector &flux, const Vector &nodal_source,
                           ElectricSolution &solution) const
{
  const auto &[values, gradients] = block.functions;
  const Vector coefficients =
      block.inverse->solve(gradients.transpose_times(flux) + values.transpose_times(nodal_source));
  solution.potential.add(1, values * coefficients);
  solution.field.add(-1, gradients * coefficients);
}

/// i: what is left for conduction and displacement of each current-driven terminal's total current.
Vector ElectricStep::fed_currents(double drive_time, const std::vector<Complex> &impressed) const
{
  Vector fed;
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    if (const TerminalInput &input = discretisation.input.terminals[terminal]; input.is_current_driven)
      fed.add(input.drive({drive_time}) - impressed[terminal], terminals[terminal].contact);
  return fed;
}

ElectricSolution ElectricStep::solve(double drive_time, const Derivative &derivative)
{
  const SparseMatrix &m_sigma = discretisation.conductivity_mass();
  const SparseMatrix &m_epsilon = discretisation.permittivity_mass();
  const Derivative field_derivative{derivative.factor, field_of(derivative.offset)};

  const Vector charge = sources.charge(drive_time);
  const Vector charge_rate =
      sources.has_charge() ? derivative.factor * charge + blocks.slice(derivative.offset, 1) : Vector();
  const ImpressedSources::Current impressed = sources.current(drive_time, charge_rate);
  const Vector nodal_source = charge_rate + fed_currents(drive_time, impressed.through_terminals);

  // Begin with the given voltages, then solve for the rest.
  ElectricSolution solution;
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    if (const TerminalInput &input = discretisation.input.terminals[terminal]; !input.is_current_driven)
    {
      const double voltage = input.drive({drive_time});
      solution.potential.add(voltage, terminals[terminal].function);
      solution.field.add(-voltage, terminals[terminal].gradient);
    }
  const auto field_current = [&] { return m_sigma * solution.field + m_epsilon * field_derivative.of(solution.field); };
  const System &rows = system(derivative.factor);
  correct(rows[0], field_current(), nodal_source, solution);
  // In the static limit an insulator's row, divided by iω, becomes Gauss's law.
  if (rows.size() > 1)
    correct(rows[1], m_epsilon * solution.field, charge, solution);
  solution.current = field_current();

  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
  {
    // The residual against the terminal's function, less what is fed into the other terminals that it covers.
    const auto &[function, gradient, contact] = terminals[terminal];
    const Complex others = dot(function, nodal_source) - dot(contact, nodal_source) + dot(contact, charge_rate);
    solution.terminal_currents.push_back(-dot(gradient, solution.current) - others +
                                         impressed.through_terminals[terminal]);
    solution.terminal_voltages.push_back(dot(contact, solution.potential));
  }
  solution.current.add(1, impressed.load);
  solution.level.value = blocks.stack({&solution.field, &charge});
  solution.level.rate = derivative.of(solution.level.value);
  return solution;
}

void ElectricStep::check_static_limit()
{
  const auto &inputs = discretisation.input.terminals;
  const std::vector<Complex> impressed = sources.current(0, {}).through_terminals;
  const SparseMatrix insulated = basis.functions(discretisation.media.n_conducting_levels).values;
  const Vector stranded = insulated.transpose_times(fed_currents(0, impressed));
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
  {
    const double current = inputs[terminal].is_current_driven ? inputs[terminal].drive({0}) : 0;
    const double excess = std::abs(dot(insulated.transpose_times(terminals[terminal].contact), stranded));
    if (inputs[terminal].is_current_driven &&
        excess > 1e-9 * std::max(std::abs(current), std::abs(impressed[terminal])) && current != impressed[terminal])
      throw InputError(inputs[terminal].drive_location,
                       "terminal '" + inputs[terminal].name +
                           "' is fed a direct current, but no conductor connects it to a terminal with a voltage, so "
                           "there is no steady state; drive it by its voltage, or leave out 0 Hz");
  }
}
} // namespace heaviside
