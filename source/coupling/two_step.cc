#include "coupling/two_step.h"

#include "heat/heat_iteration.h"
#include "magnetic_solvers/split_system.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
namespace
{
/// The materials' properties may differ from those that were solved with by this many times Newton's tolerance.
constexpr double coupling_slack = 10;
} // namespace

TwoStep::TwoStep(const Discretisation &discretisation, ImpressedSources &sources, Operators &operators)
  : discretisation(discretisation)
  , sources(sources)
  , operators(operators)
  , electric(discretisation, sources, operators)
{
  if (discretisation.has_magnetic_step)
    magnetic.emplace(discretisation, operators,
                     [&operators](const MassFactors &factors, const Tangent &tangent)
                     { return operators.invert_magnetic(factors, tangent); });
  if (discretisation.input.heat->is_active())
    heat.emplace(discretisation, *discretisation.input.heat);
  if (!discretisation.ports.empty())
    circuit.emplace(discretisation, operators, magnetic ? &*magnetic : nullptr);
}

Vector TwoStep::loss_density(const State &state) const
{
  const PointSampler &points = discretisation.variable.points;
  Vector field = state.electric.samples;
  const bool is_total = discretisation.input.heat->takes_total_loss;
  const Vector &conductivity = is_total ? state.conductivity() : state.electric.properties.conductivity;
  if (is_total)
    field.add(-1, points.sample(PointSampler::value, state.magnetic.level.rate));
  Vector::Part loss(points.n_points());
  for (int point = 0; point < points.n_points(); ++point)
    loss[point] = (is_harmonic ? 0.5 : 1) * conductivity[point].real() * square_at(field, point);
  return Vector(std::move(loss));
}

State TwoStep::with_loss(State state) const
{
  if (heat)
    state.heat.loss = loss_density(state);
  return state;
}

State TwoStep::couple(State guess, const Solves &solves)
{
  if (!circuit)
    return couple_materials(std::move(guess), solves, true);
  return circuit->solve(std::move(guess), [&](State state, bool is_probe)
                        { return couple_materials(std::move(state), solves, !is_probe); });
}

State TwoStep::couple_materials(State state, const Solves &solves, bool with_heat)
{
  // The method's economy: unless the second step acts back on the materials, it is taken once, after the iteration.
  const bool is_heated = with_heat && heat && solves.heat;
  const bool acts_back = (is_heated && discretisation.input.heat->takes_total_loss) ||
                         (discretisation.media.dependence & Dependence::flux_density);
  const NonlinearInput &limits = discretisation.input.nonlinear;
  HeatIteration temperatures(discretisation.variable);
  for (int pass = 1;; ++pass)
  {
    state.electric = solves.electric(state);
    if (magnetic && acts_back)
      state.magnetic = solves.magnetic(state);
    if (!is_heated && !acts_back)
      break;
    const Conditions assumed = state.conditions();
    if (is_heated)
      state.heat = solves.heat(loss_density(state));

    VariableMedia::Properties used = state.electric.properties;
    used.reluctivity = acts_back ? state.magnetic.reluctivity : Vector();
    double change = HUGE_VAL;
    try
    {
      change = discretisation.variable.at(state.conditions()).distance(used);
    }
    catch (const NotConverged &)
    {
      // The first answers of the heat equation may lie far beyond the range of a law. No step goes all the way there.
      if (!is_heated || pass >= limits.most_iterations)
        throw;
    }
    if (change <= coupling_slack * limits.tolerance)
      break;
    if (pass >= limits.most_iterations)
      throw NotConverged("the fields and the materials did not come to agree in " + std::to_string(pass) +
                         " iterations: the relative residual is " + to_text(change) +
                         (is_heated ? "; the temperature may be running away" : ""));
    if (is_heated)
      state.heat.level.value = temperatures.next(assumed, state.heat.level.value);
  }
  if (magnetic && !acts_back)
    state.magnetic = solves.magnetic(state);
  return state;
}

TwoStep::Solves TwoStep::harmonic_solves(double drive_time, double omega)
{
  const Derivative first{{0, omega}, {}};
  return {[=](const State &state) { return electric.solve(drive_time, first, state.conditions()); },
          [=](const State &state)
          {
            return magnetic->solve(drive_time, state.electric.current, first, {-omega * omega, {}}, state.conditions(),
                                   state.electric.properties);
          }};
}

State TwoStep::solve_harmonic(double omega)
{
  Solves solves = harmonic_solves(0, omega);
  const auto steady_heat = [&](const Vector &loss) { return heat->solve(0, {}, loss); };
  if (heat && circuit)
  {
    // The circuits are solved for each temperature, and not the other way round: under a given current, a resistance
    // that rises with the temperature may have no steady state.
    State fields;
    const Solves in_turn{[&](const State &state) { return (fields = couple(state, solves)).electric; },
                         [&](const State &) { return fields.magnetic; }, steady_heat};
    return released(couple_materials({0.}, in_turn, true));
  }
  solves.heat = steady_heat;
  // Make room for the larger factors, unless the first step's are needed again: a split second step shares them.
  if (!discretisation.variable.exists && !circuit &&
      !SplitSystem::is_promising(discretisation, {{0, omega}, -omega * omega}))
    solves.magnetic = [&, solve = solves.magnetic](const State &state)
    {
      electric.release();
      return solve(state);
    };
  return released(couple({0.}, solves));
}

void TwoStep::release()
{
  electric.release();
  if (magnetic)
    magnetic->release();
}

State TwoStep::released(State state)
{
  release();
  return state;
}

std::pair<Network, State> TwoStep::solve_ports(double omega)
{
  const Solves solves = harmonic_solves(0, omega);
  Network network =
      circuit->measure(omega, [&](State state, bool) { return couple_materials(std::move(state), solves, false); });
  return {std::move(network), released(couple({0.}, solves))};
}

State TwoStep::solve_before_start()
{
  return released(couple({0.}, harmonic_solves(0, 0)));
}

State TwoStep::solve_sinusoidal(double omega)
{
  // Re(X exp(iωt)) is -Re X half a period before t = 0, and Im X a quarter before.
  const double period = 2 * constants::pi / omega;
  const auto solve_at = [&](double time) { return couple({time}, harmonic_solves(time, omega)); };
  return released(State().add(-1, solve_at(-period / 2)).add({0, 1}, solve_at(-period / 4)));
}

State TwoStep::stage(double drive_time, double length, const StateVariables &start, const State &guess)
{
  const double c = 1 / length;
  Solves solves = phasor_omega
                      ? harmonic_solves(drive_time, *phasor_omega)
                      : Solves{[&](const State &state) {
                                 return electric.solve(drive_time, {c, -c * start.electric}, state.conditions());
                               },
                               [&](const State &state)
                               {
                                 return magnetic->solve(drive_time, state.electric.current, {c, -c * start.magnetic},
                                                        {c * c, -c * start.magnetic_rate - c * c * start.magnetic},
                                                        state.conditions(), state.electric.properties);
                               }};
  solves.heat = [&](const Vector &loss) { return heat->solve(drive_time, {c, -c * start.heat}, loss); };
  State state = couple(State::guessing(drive_time, guess.conditions()), solves);
  if (stage_observer)
    stage_observer(state);
  return state;
}

void TwoStep::check_induced_field(const State &state)
{
  if (has_warned || !magnetic || !state.drive_time || !(discretisation.media.dependence & Dependence::electric_field))
    return;
  const VariableMedia &variable = discretisation.variable;
  Conditions whole = state.conditions();
  whole.electric_field.add(-1, variable.points.sample(PointSampler::value, state.magnetic.level.rate));
  std::string culprit;
  try
  {
    const Vector &used = state.electric.properties.permittivity;
    const Vector change = variable.at(whole).permittivity - used;
    // By material: the energy, and its change.
    std::vector<Complex> sums(2 * discretisation.input.materials.size());
    for (int point = 0; point < variable.points.n_points(); ++point)
    {
      const int material = discretisation.media.material_of(variable.points.cell_of(point));
      const double weight = variable.points.volumes[point] * square_at(whole.electric_field, point);
      sums[2 * material] += weight * used[point];
      sums[2 * material + 1] += weight * std::abs(change[point]);
    }
    sums = parallel::sum(sums);
    for (std::size_t material = 0; material < discretisation.input.materials.size(); ++material)
      if (sums[2 * material + 1].real() > 0.05 * sums[2 * material].real())
        culprit = "material '" + discretisation.input.materials[material].name + "'";
  }
  catch (const NotConverged &)
  {
    culprit = "a material";
  }
  has_warned = !culprit.empty();
  if (has_warned)
    log_warning("at t = " + to_text(*state.drive_time) + " s the induced field would change the permittivity of " +
                culprit + " by more than 5 %, but that sees the first step's field alone; the results are approximate");
}

void TwoStep::exchange(Archive &archive)
{
  sources.exchange(archive);
  if (circuit)
    circuit->exchange(archive);
  if (!discretisation.variable.exists)
    return;
  electric.exchange(archive);
  if (magnetic)
    magnetic->exchange(archive);
}

std::vector<int> TwoStep::variable_sizes() const
{
  const int n_edges = magnetic && !phasor_omega ? operators.n_edges() : 0;
  return {phasor_omega ? 0 : electric.level_size(), n_edges, n_edges,
          heat ? discretisation.variable.points.n_points() : 0};
}
} // namespace heaviside
