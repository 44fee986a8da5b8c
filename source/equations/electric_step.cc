#include "equations/electric_step.h"

#include "nonlinear/newton.h"

#include <algorithm>
#include <limits>

namespace heaviside
{
namespace
{
constexpr int all_contrast_ranks = std::numeric_limits<int>::max();
} // namespace

ElectricStep::ElectricStep(const Discretisation &discretisation, ImpressedSources &sources, const Operators &operators)
  : discretisation(discretisation)
  , sources(sources)
  , blocks({operators.n_edges(), sources.has_charge() ? discretisation.space.nodes.map.n_owned() : 0,
            3 * discretisation.variable.points.n_points(), 2 * static_cast<int>(discretisation.ports.size())})
  , operators(operators)
  , terminals(operators.terminals)
{
  for (const Operators::Terminal &terminal : terminals)
    conductions.push_back(operators.terms().current(terminal.gradient, {}));
}

/// The flux is (c1 σ + c2 ε) E.
Tangent ElectricStep::law(const MassFactors &factors, const Conditions &conditions, bool with_slopes) const
{
  Tangent tangent{discretisation.variable.at(conditions)};
  tangent.secant = tangent.properties.admittivity(factors);
  if (with_slopes && (discretisation.media.dependence & Dependence::electric_field))
  {
    Conditions stretched = conditions;
    stretched.electric_field = Tangent::stretch * conditions.electric_field;
    tangent.slope = {conditions.electric_field, tangent.secant,
                     discretisation.variable.at(stretched).admittivity(factors)};
  }
  return tangent;
}

void ElectricStep::factorise(Block &block) const
{
  block.inverse.reset();
  block.inverse = operators.invert_potential(block.functions, block.factors, block.reference.tangent);
}

ElectricStep::Block ElectricStep::make_block(int first_rank, int end_rank, const MassFactors &factors) const
{
  Block block{operators.functions(first_rank, end_rank), factors, {law(factors, {}, true)}};
  const std::vector<Port> &ports = discretisation.ports;
  for (const Port &port : ports)
    if (port.terminal >= 0)
      block.modes.push_back(block.functions.values.transpose_times(
          terminals[port.terminal].contact -
          (port.parent >= 0 ? terminals[ports[port.parent].terminal].contact : Vector())));
  factorise(block);
  return block;
}

ElectricStep::System &ElectricStep::system(Complex c)
{
  return systems.get({1, c},
                     [&]
                     {
                       auto rows = std::make_unique<System>();
                       const int first_insulator =
                           c == 0. ? discretisation.media.first_insulating_rank : all_contrast_ranks;
                       rows->push_back(make_block(0, first_insulator, {1, c}));
                       if (c == 0.)
                         rows->push_back(make_block(first_insulator, all_contrast_ranks, {0, 1}));
                       return rows;
                     });
}

/// Adds the combination of the block's functions that makes -Gᵀ flux equal to the nodal source. `flux` is that of the
/// solution so far, without the variable cells' law.
void ElectricStep::correct(Block &block, const Vector &flux, const Vector &nodal_source, double mode_weight,
                           Conditions &conditions, ElectricSolution &solution) const
{
  const SparseMatrix &gradients = block.functions.gradients;
  Vector load = gradients.transpose_times(flux) + block.functions.values.transpose_times(nodal_source);
  for (std::size_t mode = 0; mode < block.modes.size(); ++mode)
    load.add(mode_weight * solution.mode_currents[mode], block.modes[mode]);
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
  for (std::size_t mode = 0; mode < block.modes.size(); ++mode)
    solution.mode_voltages[mode] += dot(block.modes[mode], coefficients);
}

/// i without the modes: what is left for conduction and displacement of each given total current.
std::vector<Complex> ElectricStep::given_currents(double drive_time, const std::vector<Complex> &impressed) const
{
  std::vector<Complex> currents(terminals.size());
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    if (const Supply &supply = discretisation.input.terminals[terminal].supply; supply.kind == Supply::Kind::current)
      currents[terminal] = supply.drive.phasor(drive_time) - impressed[terminal];
  for (const Port &port : discretisation.ports)
    for (const int terminal : port.drained)
      currents[port.terminal] -= currents[terminal];
  return currents;
}

Vector ElectricStep::feed(const std::vector<Complex> &currents) const
{
  Vector fed;
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    fed.add(currents[terminal], terminals[terminal].contact);
  return fed;
}

/// Returns the circuits' block of the level, for the terminals' total currents.
Vector ElectricStep::solve_series_circuits(const std::vector<Complex> &totals, const Derivative &derivative,
                                           ElectricSolution &solution) const
{
  const Vector offset = blocks.slice(derivative.offset, 3);
  std::vector<Complex> values;
  for (const Port &port : discretisation.ports)
  {
    const Complex i = port.coil >= 0 ? solution.coil_currents[port.coil] : totals[port.terminal];
    const Complex u = (port.supply->elastance * i - offset[values.size() + 1]) /
                      (derivative.factor == 0. ? vanishing_rate : derivative.factor);
    solution.series_voltages.push_back(port.supply->resistance * i +
                                       port.supply->inductance * (derivative.factor * i + offset[values.size()]) + u);
    values.insert(values.end(), {i, u});
  }
  return to_vector(values);
}

ElectricSolution ElectricStep::solve(double drive_time, const Derivative &derivative, const Conditions &conditions)
{
  const Terms &terms = operators.terms();
  const Derivative field_derivative{derivative.factor, field_of(derivative.offset)};

  const Vector charge = sources.charge(drive_time);
  const Vector charge_rate =
      sources.has_charge() ? derivative.factor * charge + blocks.slice(derivative.offset, 1) : Vector();
  const ImpressedSources::Current impressed = sources.current(drive_time, charge_rate);
  std::vector<Complex> fed = given_currents(drive_time, impressed.through_terminals);
  Vector nodal_source = charge_rate + feed(fed);

  // Begin with the given voltages, then solve for the rest.
  const std::vector<Port> &ports = discretisation.ports;
  ElectricSolution solution;
  solution.factor = derivative.factor;
  solution.mode_currents = conditions.mode_currents;
  solution.mode_voltages.resize(ports.size());
  Vector conduction;
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
    if (const TerminalInput &input = discretisation.input.terminals[terminal]; !input.is_current_driven())
    {
      const Complex voltage = input.supply.drive.phasor(drive_time);
      solution.potential.add(voltage, terminals[terminal].function);
      solution.field.add(-voltage, terminals[terminal].gradient);
      conduction.add(-voltage, conductions[terminal]);
    }
  for (std::size_t mode = 0; mode < ports.size() && ports[mode].terminal >= 0; ++mode)
  {
    const int parent = ports[mode].parent;
    solution.mode_voltages[mode] =
        dot(terminals[ports[mode].terminal].contact, solution.potential) -
        (parent >= 0 ? dot(terminals[ports[parent].terminal].contact, solution.potential) : 0.);
  }

  const VariableMedia &variable = discretisation.variable;
  const Vector variable_offset = variable.exists ? blocks.slice(derivative.offset, 2) : Vector();
  System &rows = system(derivative.factor);
  Conditions seen = conditions;
  correct(rows[0],
          std::move(conduction) + terms.current({}, field_derivative.of(solution.field)) +
              variable.points.test(PointSampler::value, variable_offset),
          nodal_source, 1, seen, solution);
  // In the static limit an insulator's row, divided by iω, becomes Gauss's law.
  if (rows.size() > 1)
    correct(rows[1], terms.current({}, solution.field), charge, 1 / vanishing_rate, seen, solution);

  for (const CoilInput &coil : discretisation.input.coils)
    solution.coil_currents.push_back(coil.winding.supply.drive.phasor(drive_time));
  for (std::size_t mode = 0; mode < ports.size(); ++mode)
    if (ports[mode].coil >= 0)
      solution.coil_currents[ports[mode].coil] = solution.mode_currents[mode];
    else
    {
      fed[ports[mode].terminal] += solution.mode_currents[mode];
      if (ports[mode].parent >= 0)
        fed[ports[ports[mode].parent].terminal] -= solution.mode_currents[mode];
    }
  if (!ports.empty())
    nodal_source = charge_rate + feed(fed);
  solution.fed_currents = fed;

  solution.current = terms.current(solution.field, field_derivative.of(solution.field));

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
    const Operators::Terminal &forms = terminals[terminal];
    const Complex others = dot(forms.function, nodal_source) - fed[terminal];
    solution.terminal_currents.push_back(-dot(forms.gradient, solution.current) - others +
                                         impressed.through_terminals[terminal]);
    solution.terminal_voltages.push_back(dot(forms.contact, solution.potential));
    fed[terminal] += impressed.through_terminals[terminal];
  }
  solution.current.add(1, impressed.load);
  solution.impressed_load = impressed.load;
  solution.impressed_currents = to_vector(impressed.through_terminals);
  for (std::size_t coil = 0; coil < operators.coil_loads.size(); ++coil)
    solution.current.add(solution.coil_currents[coil], operators.coil_loads[coil]);
  const Vector circuit = solve_series_circuits(fed, derivative, solution);
  solution.level.value = blocks.stack({&solution.field, &charge, &flux_density, &circuit});
  solution.level.rate = derivative.factor * solution.level.value + derivative.offset;
  return solution;
}

Archive::Shape ElectricStep::level_shape() const
{
  if (sources.has_charge())
    return {Archive::edges, Archive::nodes, Archive::vector_samples, Archive::port_pairs};
  return {Archive::edges, Archive::vector_samples, Archive::port_pairs};
}

void ElectricStep::exchange(Archive &archive)
{
  systems.exchange(
      archive, "electric systems", [&](const MassFactors &factors) -> System & { return system(factors.c2); },
      [&](const std::string &key, System &rows)
      {
        for (std::size_t block = 0; block < rows.size(); ++block)
          if (rows[block].reference.exchange(archive, key + "/" + std::to_string(block), 1))
            factorise(rows[block]);
      });
}

std::vector<ElectricStep::SeriesState> ElectricStep::series_states(const Vector &level) const
{
  const Vector pairs = blocks.slice(level, 3);
  std::vector<SeriesState> states;
  for (std::size_t port = 0; port < discretisation.ports.size(); ++port)
    states.push_back({pairs[2 * port], pairs[2 * port + 1]});
  return states;
}

ElectricStep::LevelParts ElectricStep::take_apart(const Vector &level) const
{
  return {blocks.slice(level, 0), blocks.slice(level, 1), blocks.slice(level, 2), blocks.slice(level, 3)};
}

Vector ElectricStep::put_together(const LevelParts &parts) const
{
  return blocks.stack({&parts.field, &parts.charge, &parts.flux_density, &parts.circuit});
}

void ElectricStep::check_static_limit()
{
  const auto &inputs = discretisation.input.terminals;
  const std::vector<Complex> impressed = sources.current(0, {}).through_terminals;
  const SparseMatrix insulated =
      operators.functions(discretisation.media.first_insulating_rank, all_contrast_ranks).values;
  const Vector stranded = insulated.transpose_times(feed(given_currents(0, impressed)));
  for (std::size_t terminal = 0; terminal < terminals.size(); ++terminal)
  {
    const bool is_given = inputs[terminal].supply.kind == Supply::Kind::current;
    const Complex current = is_given ? inputs[terminal].supply.drive.phasor(0) : 0.;
    const double excess = std::abs(dot(insulated.transpose_times(terminals[terminal].contact), stranded));
    if (is_given && excess > 1e-9 * std::max(std::abs(current), std::abs(impressed[terminal])) &&
        current != impressed[terminal])
      throw InputError(inputs[terminal].supply.drive.location,
                       "terminal '" + inputs[terminal].name + "' is fed a direct current" +
                           (current == 0. ? " by a source" : "") +
                           ", but no conductor connects it to a terminal with a voltage, so "
                           "there is no steady state; drive it by its voltage, or leave out 0 Hz");
  }
  for (const CoilInput &coil : discretisation.input.coils)
    if (const Supply &supply = coil.winding.supply;
        supply.kind == Supply::Kind::voltage && coil.winding.resistance + supply.resistance + supply.elastance == 0)
      throw InputError(supply.drive.location, "coil '" + coil.name +
                                                  "' has a voltage and no resistance, so there is no steady state; "
                                                  "give it a 'Resistance', or leave out 0 Hz");
}
} // namespace heaviside
