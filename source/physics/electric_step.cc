#include "physics/electric_step.h"

#include "physics/newton.h"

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
  , blocks({discretisation.space.edges.map.n_owned(),
            sources.has_charge() ? discretisation.space.nodes.map.n_owned() : 0,
            3 * discretisation.variable.points.n_points()})
  , basis(discretisation.space, discretisation.media.levels, discretisation.boundaries.terminals())
{
  for (int terminal = 0; terminal < static_cast<int>(discretisation.input.terminals.size()); ++terminal)
  {
    const Vector function = basis.indicator(terminal);
    const Vector gradient = discretisation.space.gradient(function);
    terminals.push_back({function, gradient, discretisation.conductivity_mass() * gradient, basis.contact(terminal)});
  }
}

/// The flux is (c1 σ + c2 ε) E.
Tangent ElectricStep::law(const MassFactors &factors, const Conditions &conditions, bool with_slopes) const
{
  const auto secant = [&](const VariableMedia::Properties &properties)
  { return factors.c1 * properties.conductivity + factors.c2 * properties.permittivity; };
  Tangent tangent{discretisation.variable.at(conditions)};
  tangent.secant = secant(tangent.properties);
  if (with_slopes && (discretisation.media.dependence & Dependence::electric_field))
  {
    Conditions stretched = conditions;
    stretched.electric_field = Tangent::stretch * conditions.electric_field;
    tangent.differentiate(conditions.electric_field, tangent.secant, secant(discretisation.variable.at(stretched)));
  }
  return tangent;
}

void ElectricStep::factorise(Block &block) const
{
  block.inverse.reset();
  block.inverse =
      discretisation.invert_potential(block.functions, block.factors, block.reference.tangent, "electric step");
}

ElectricStep::Block ElectricStep::make_block(int first_level, int end_level, const MassFactors &factors) const
{
  Block block{basis.functions(first_level, end_level), factors, {law(factors, {}, true)}};
  factorise(block);
  return block;
}

ElectricStep::System &ElectricStep::system(Complex c)
{
  return systems.get({1, c},
                     [&]
                     {
                       auto rows = std::make_unique<System>();
                       const int first_insulator = c == 0. ? discretisation.media.n_conducting_levels : all_levels;
                       rows->push_back(make_block(0, first_insulator, {1, c}));
                       if (c == 0.)
                         rows->push_back(make_block(first_insulator, all_levels, {0, 1}));
                       return rows;
                     });
}

/// Adds the combination of the block's functions that makes -Gᵀ flux equal to the nodal source. `flux` is that of the
/// solution so far, without the variable cells' law.
void ElectricStep::correct(Block &block, const Vector &flux, const Vector &nodal_source, Conditions &conditions,
                           ElectricSolution &solution) const
{
  const SparseMatrix &gradients = block.functions.gradients;
  const Vector load = gradients.transpose_times(flux) + block.functions.values.transpose_times(nodal_source);
  Vector coefficients;
  if (discretisation.variable.exists)
  {
    const PointSampler &points = discretisation.variable.points;
    const Vector start = points.sample(PointSampler::value, solution.field);
    const auto solve_reference = [&](const Vector &extra_flux, bool is_driven) -> VariableProblem::Solution
    {
      const Vector own = gradients.transpose_times(
          points.test(PointSampler::value, is_driven ? extra_flux + block.reference.tangent * start : extra_flux));
      const Vector x = block.inverse->solve(is_driven ? load + own : own);
      return {x, points.sample(PointSampler::value, (is_driven ? solution.field : Vector()) - gradients * x)};
    };
    const auto law_at = [&](const Vector &samples, bool with_slopes) {
      return law(block.factors, {conditions.temperature_rise, samples, conditions.flux_density}, with_slopes);
    };
    VariableProblem problem{solve_reference,
                            law_at,
                            [&] { factorise(block); },
                            block.reference,
                            points,
                            discretisation.input.nonlinear.tolerance,
                            discretisation.solver.iterative() == nullptr};
    VariableProblem::Solution result =
        solve_variable(problem, conditions.electric_field, discretisation.input.nonlinear, "electric step");
    coefficients = std::move(result.unknowns);
    conditions.electric_field = std::move(result.samples);
  }
  else
    coefficients = block.inverse->solve(load);
  solution.potential.add(1, block.functions.values * coefficients);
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

ElectricSolution ElectricStep::solve(double drive_time, const Derivative &derivative, const Conditions &conditions)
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
  Vector conduction;
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    if (const TerminalInput &input = discretisation.input.terminals[terminal]; !input.is_current_driven)
    {
      const double voltage = input.drive({drive_time});
      solution.potential.add(voltage, terminals[terminal].function);
      solution.field.add(-voltage, terminals[terminal].gradient);
      conduction.add(-voltage, terminals[terminal].conduction);
    }
  const VariableMedia &variable = discretisation.variable;
  const Vector variable_offset = variable.exists ? blocks.slice(derivative.offset, 2) : Vector();
  const auto displacement = [&] { return m_epsilon * field_derivative.of(solution.field); };
  System &rows = system(derivative.factor);
  Conditions seen = conditions;
  correct(rows[0], conduction + displacement() + variable.points.test(PointSampler::value, variable_offset),
          nodal_source, seen, solution);
  // In the static limit an insulator's row, divided by iω, becomes Gauss's law.
  if (rows.size() > 1)
    correct(rows[1], m_epsilon * solution.field, charge, seen, solution);
  solution.current = m_sigma * solution.field + displacement();

  Vector flux_density;
  if (variable.exists)
  {
    solution.samples = seen.electric_field;
    solution.properties = variable.at(seen);
    flux_density = times(solution.properties.permittivity, solution.samples);
    solution.current.add(
        1, variable.points.test(PointSampler::value, times(solution.properties.conductivity, solution.samples) +
                                                         derivative.factor * flux_density + variable_offset));
  }

  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
  {
    // The residual against the terminal's function, less what is fed into the other terminals that it covers.
    const auto &[function, gradient, unused, contact] = terminals[terminal];
    const Complex others = dot(function, nodal_source) - dot(contact, nodal_source) + dot(contact, charge_rate);
    solution.terminal_currents.push_back(-dot(gradient, solution.current) - others +
                                         impressed.through_terminals[terminal]);
    solution.terminal_voltages.push_back(dot(contact, solution.potential));
  }
  solution.current.add(1, impressed.load);
  solution.level.value = blocks.stack({&solution.field, &charge, &flux_density});
  solution.level.rate = derivative.of(solution.level.value);
  return solution;
}

ElectricStep::LevelParts ElectricStep::take_apart(const Vector &level) const
{
  return {blocks.slice(level, 0), blocks.slice(level, 1), blocks.slice(level, 2)};
}

Vector ElectricStep::put_together(const LevelParts &parts) const
{
  return blocks.stack({&parts.field, &parts.charge, &parts.flux_density});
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
                       "terminal '" + inputs[terminal].name + "' is fed a direct current" +
                           (current == 0 ? " by a source" : "") +
                           ", but no conductor connects it to a terminal with a voltage, so "
                           "there is no steady state; drive it by its voltage, or leave out 0 Hz");
  }
}
} // namespace heaviside
