#include "simulation/simulation.h"

#include "base/log_file.h"
#include "base/stopwatch.h"
#include "output/output_directory.h"
#include "parameters/blame.h"
#include "physics/adaptive_stepper.h"
#include "physics/time_stepper.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
namespace
{
class StatisticsRow : public Report
{
public:
  StatisticsRow(Table &table, std::string output_directory, bool is_harmonic, bool is_last_row)
    : table(table)
    , output_directory(std::move(output_directory))
    , is_harmonic(is_harmonic)
    , is_last_row(is_last_row)
  {
  }

  void add(const std::string &name, const std::string &unit, double value) override
  {
    table.add(unit.empty() ? name : name + " [" + unit + "]", value);
  }

  void add_phasor(const std::string &name, const std::string &unit, Complex value) override
  {
    add(is_harmonic ? name + ".re" : name, unit, value.real());
    if (is_harmonic)
      add(name + ".im", unit, value.imag());
  }

  std::string directory() const override { return output_directory; }
  bool is_last() const override { return is_last_row; }

private:
  Table &table;
  std::string output_directory;
  bool is_harmonic;
  bool is_last_row;
};

void log_mesh(const Space &space)
{
  Point lower = space.mesh.coarse().vertices[0];
  Point upper = lower;
  for (const Point &vertex : space.mesh.coarse().vertices)
    for (int d = 0; d < 3; ++d)
    {
      lower[d] = std::min(lower[d], vertex[d]);
      upper[d] = std::max(upper[d], vertex[d]);
    }
  const auto n_cells = static_cast<long>(parallel::sum(static_cast<double>(space.mesh.n_cells())));
  log_note("Mesh: " + std::to_string(n_cells) + " cells from " + to_text(lower) + " to " + to_text(upper) + " m");
  log_note("Degree " + std::to_string(space.element.degree()) + ": " + std::to_string(space.nodes.map.n_global()) +
           " nodes and " + std::to_string(space.edges.map.n_global()) + " edges");
}

std::string rounded(double seconds)
{
  return to_text(std::round(100 * seconds) / 100) + " s";
}
} // namespace

Simulation::Simulation(Input &input)
  : input(input)
  , schedule(input.analysis->schedule())
  , mesh(input.mesh.create(), input.mesh.global_refinements)
  , problem(input.problem, mesh, input.mesh.degree, input.has_magnetic_step, *input.linear_solver)
  , equations(problem, *input.gauge)
{
  equations.is_harmonic = !schedule.frequencies.empty();
  if (schedule.kind == Schedule::Kind::transient && equations.is_harmonic)
    equations.carrier = 2 * constants::pi * schedule.frequencies[0];
  log_mesh(problem.space);
  for (const auto &postprocessor : input.postprocessors)
    blaming(*postprocessor, [&] { postprocessor->prepare(MeshCells(problem.space)); });
  check_drives();
}

void Simulation::check_drives()
{
  if (equations.is_harmonic || schedule.initial_frequency > 0)
    input.problem.refuse_field_dependence();
  if (equations.heat)
    equations.heat->check(schedule.kind == Schedule::Kind::transient);
  else if (equations.carrier)
    throw InputError(input.problem.heat_location, "this analysis needs a heat model; set 'Heat/Model'");
  if (schedule.kind == Schedule::Kind::transient)
  {
    jumps.emplace(drive_signals(input.problem, mesh.coarse()), schedule.time_step, schedule.n_steps);
    for (const TerminalInput &terminal : input.problem.terminals)
      terminal.drive({schedule.time_step});
    for (const Jumps::Signal &signal : drive_signals(input.problem, mesh.coarse()))
      if (schedule.initial_frequency > 0 && !was_sinusoid(signal, 2 * constants::pi * schedule.initial_frequency))
        throw InputError(Parameters(input.root).subsection("Analysis").location("Initial frequency"),
                         "to start from the harmonic solution, every drive must be zero or a sinusoid of " +
                             to_text(schedule.initial_frequency) + " Hz for t < 0, and one is not");
    // Multiples of the golden ratio spread evenly, and keep in step with no waveform.
    std::vector<double> times;
    for (int sample = 1; sample <= 12; ++sample)
      times.push_back(std::fmod(0.6180339887498949 * sample, 1.) * schedule.n_steps * schedule.time_step);
    equations.sources.check(times, {0, equations.carrier.value_or(0)},
                            equations.carrier ? 0 : 1e-5 * schedule.time_step);
    return;
  }

  std::vector<double> frequencies = {0};
  if (schedule.kind == Schedule::Kind::harmonic)
  {
    input.problem.refuse_time_dependence();
    frequencies = schedule.frequencies;
  }
  for (const TerminalInput &terminal : input.problem.terminals)
    terminal.drive({0});
  const auto [lowest, highest] = std::minmax_element(frequencies.begin(), frequencies.end());
  if (lowest == frequencies.end())
    return;
  equations.sources.check({0.}, {0, 2 * constants::pi * *highest}, 0);
  if (*lowest == 0)
    equations.electric.check_static_limit();
}

void Simulation::run()
{
  const Stopwatch stopwatch;
  const OutputDirectory directory(input.output_directory, Parameters(input.root).location("Output directory"),
                                  input.root);
  statistics.emplace(directory.path() / "statistics.csv");
  blaming(*input.analysis, [&] { input.analysis->run(*this); });

  const CheckedSolver::Statistics &totals = problem.solver.statistics();
  log_note("Linear systems: up to " + std::to_string(totals.most_unknowns) + " unknowns, " +
           std::to_string(totals.factorisations) + " factorisations in " + rounded(totals.factorisation_seconds) +
           " with up to " + to_text(totals.most_factor_entries) + " entries" + ", " + std::to_string(totals.solves) +
           " solves in " + rounded(totals.solve_seconds) + ", worst relative residual " +
           to_text(totals.worst_residual));
  log_note("Done in " + rounded(stopwatch.seconds()) + "; the results are in " + directory.path().string());
}

void Simulation::expect(Schedule::Kind kind) const
{
  if (schedule.kind != kind)
    throw std::runtime_error("the analysis asked for a kind of solution that its schedule did not announce");
}

const Solution &Simulation::publish(const State &state, double time_or_frequency)
{
  equations.check_induced_field(state);
  return solution.emplace(problem, equations, state, time_or_frequency);
}

const Solution &Simulation::solve_static()
{
  expect(Schedule::Kind::stationary);
  return publish(equations.solve_harmonic(0), 0);
}

const Solution &Simulation::solve_harmonic(double frequency)
{
  expect(Schedule::Kind::harmonic);
  return publish(equations.solve_harmonic(2 * constants::pi * frequency), frequency);
}

const Solution &Simulation::begin_transient()
{
  expect(Schedule::Kind::transient);
  const std::vector<Jumps::Signal> signals = drive_signals(input.problem, mesh.coarse());
  const double omega = 2 * constants::pi * schedule.initial_frequency;
  const State phasor = omega > 0 ? equations.solve_sinusoidal(omega) : State();

  const auto *adaptive = dynamic_cast<const AdaptiveIntegrator *>(input.electric_integrator.get());
  if (adaptive == nullptr)
    adaptive = dynamic_cast<const AdaptiveIntegrator *>(input.magnetic_integrator.get());
  if (adaptive != nullptr)
  {
    log_note("The adaptive integrator takes both steps together, with the tolerance " + to_text(adaptive->tolerance()));
    stepper = std::make_unique<AdaptiveStepper>(equations, *adaptive, signals, schedule.time_step, schedule.n_steps);
  }
  else
    stepper = std::make_unique<TimeStepper>(equations, *input.electric_integrator, *input.magnetic_integrator, *jumps,
                                            schedule.time_step);

  if (omega > 0)
    stepper->start_from(phasor, omega,
                        std::all_of(signals.begin(), signals.end(),
                                    [&](const Jumps::Signal &signal)
                                    { return is_continuous_at_zero(signal, omega, schedule.time_step); }));
  return publish(stepper->state(), 0);
}

const Solution &Simulation::advance()
{
  if (!stepper)
    throw std::runtime_error("the analysis took a time step before it began the transient");
  stepper->advance();
  return publish(stepper->state(), stepper->time());
}

void Simulation::report(double progress)
{
  if (!solution || !statistics)
    throw std::runtime_error("the analysis reported before it solved");
  const bool is_harmonic = schedule.kind == Schedule::Kind::harmonic;
  StatisticsRow row(*statistics, input.output_directory, solution->is_harmonic(), progress >= 1);
  row.add(is_harmonic ? "frequency" : "time", is_harmonic ? "Hz" : "s", solution->time_or_frequency());
  for (const auto &postprocessor : input.postprocessors)
    blaming(*postprocessor, [&] { postprocessor->process(*solution, row); });
  statistics->end_row();
  problem.solver.reset_iterations();
  log_progress(std::clamp(progress, 0., 1.),
               (is_harmonic ? "f = " : "t = ") + to_text(solution->time_or_frequency()) + (is_harmonic ? " Hz" : " s"));
}
} // namespace heaviside
