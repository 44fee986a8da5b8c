#include "simulation/simulation.h"

#include "base/log_file.h"
#include "base/stopwatch.h"
#include "output/output_directory.h"
#include "parameters/blame.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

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
  const auto [lower, upper] = space.mesh.coarse().bounding_box();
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
  , solver(*input.linear_solver)
  , model(input, schedule, solver)
{
  log_mesh(model->discretisation.space);
  prepare_postprocessors();
}

void Simulation::prepare_postprocessors()
{
  if (std::exchange(prepared_mesh, model.n_changes()) != model.n_changes())
    for (const auto &postprocessor : input.postprocessors)
      blaming(*postprocessor, [&] { postprocessor->prepare(MeshCells(model->discretisation.space)); });
}

void Simulation::run()
{
  const Stopwatch stopwatch;
  const OutputDirectory directory(input.output_directory, Parameters(input.root).location("Output directory"),
                                  input.root);
  statistics.emplace(directory.path() / "statistics.csv");
  model.record_into(directory.path());
  blaming(*input.analysis, [&] { input.analysis->run(*this); });

  const CheckedSolver::Statistics &totals = solver.statistics();
  log_note(
      "Linear systems: up to " + std::to_string(totals.most_unknowns) + " unknowns, " +
      std::to_string(totals.factorisations) +
      (solver.iterative() != nullptr ? " multigrid setups in " : " factorisations in ") +
      rounded(totals.factorisation_seconds) +
      (totals.most_factor_entries > 0 ? " with up to " + to_text(totals.most_factor_entries) + " entries, " : ", ") +
      std::to_string(totals.solves) + " solves in " + rounded(totals.solve_seconds) + ", worst relative residual " +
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
  prepare_postprocessors();
  model->equations.check_induced_field(state);
  return solution.emplace(model->discretisation, model->equations, state, time_or_frequency);
}

const Solution &Simulation::solve_stationary(double frequency)
{
  solution.reset();
  const auto solve = [&](double at) { return model->equations.solve_harmonic(2 * constants::pi * at); };
  if (!model.is_adaptive() || std::exchange(is_mesh_final, true))
    return publish(solve(frequency), frequency);

  // One mesh serves all rows. The highest frequency asks the most of it, so it goes first.
  for (const double other : std::set<double, std::greater<>>(schedule.frequencies.begin(), schedule.frequencies.end()))
    if (other != frequency)
      model.converge(other, [&] { return solve(other); });
  return publish(model.converge(frequency, [&] { return solve(frequency); }), frequency);
}

const Solution &Simulation::solve_static()
{
  expect(Schedule::Kind::stationary);
  return solve_stationary(0);
}

const Solution &Simulation::solve_harmonic(double frequency)
{
  expect(Schedule::Kind::harmonic);
  return solve_stationary(frequency);
}

const Solution &Simulation::begin_transient()
{
  expect(Schedule::Kind::transient);
  solution.reset();
  stepper.reset();
  const double omega = 2 * constants::pi * schedule.initial_frequency;
  State phasor;
  if (omega > 0 && model.is_adaptive())
    for (const double phase : {0., -constants::pi / 2})
      model.converge(schedule.initial_frequency,
                     [&] { return instant(phasor = model->equations.solve_sinusoidal(omega), omega, phase / omega); });
  else if (omega > 0)
    phasor = model->equations.solve_sinusoidal(omega);
  stepper = model->make_stepper();
  if (omega > 0)
    stepper->start_from(phasor, omega, model->continues_sinusoids());
  return publish(stepper->state(), 0);
}

const Solution &Simulation::advance()
{
  if (!stepper)
    throw std::runtime_error("the analysis took a time step before it began the transient");
  solution.reset();
  model.advance(stepper);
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
  solver.reset_iterations();
  log_progress(std::clamp(progress, 0., 1.),
               (is_harmonic ? "f = " : "t = ") + to_text(solution->time_or_frequency()) + (is_harmonic ? " Hz" : " s"));
}
} // namespace heaviside
