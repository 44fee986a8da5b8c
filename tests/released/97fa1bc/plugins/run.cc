// Plugins that steer a run and report on it: analyses, refinement criteria and postprocessors.

#include <heaviside/adaptivity/refinement_criterion.h>
#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/base/version.h>
#include <heaviside/output/postprocessor.h>
#include <heaviside/simulation/analysis.h>

#include <cmath>

namespace
{
using namespace heaviside;

class Steady : public Analysis
{
public:
  explicit Steady(Parameters & /*parameters*/) {}

  Schedule schedule() const override { return {Schedule::Kind::stationary}; }

  void run(Study &study) const override
  {
    log_note("The steady state has " + std::to_string(study.solve_static().terminals().size()) + " terminals");
    study.report(1);
  }
};

/// Solves at each given frequency and at its double. With a reference terminal, it measures the network.
class Octaves : public Analysis
{
public:
  explicit Octaves(Parameters &parameters)
  {
    plan.kind = Schedule::Kind::harmonic;
    for (const double frequency : parameters.numbers("Fundamentals", "Hz", "Each gives two rows."))
    {
      parameters.require(frequency >= 0, "Fundamentals", "must not be negative");
      plan.frequencies.insert(plan.frequencies.end(), {frequency, 2 * frequency});
    }
    const std::string ground = parameters.text("Ground", "The reference terminal of a network.", "");
    if (parameters.is_set("Ground"))
      plan.ports = Schedule::Ports{ground, parameters.location("Ground"), 1e-5};
  }

  Schedule schedule() const override { return plan; }

  void run(Study &study) const override
  {
    for (std::size_t row = 0; row < plan.frequencies.size(); ++row)
    {
      study.solve_harmonic(plan.frequencies[row]);
      study.report((row + 1.) / plan.frequencies.size());
    }
  }

private:
  Schedule plan;
};

/// Steps in time up to the `End time`, which a resumed run may raise.
class March : public Analysis
{
public:
  explicit March(Parameters &parameters)
    : time_step(parameters.positive("Time step", "s", "Between two rows."))
    , n_steps(static_cast<int>(std::lround(parameters.positive("End time", "s", "Of the last row.") / time_step)))
    , starts_static(parameters.choice("Start", {"rest", "static"}, "The state at t = 0.", "rest") == "static")
  {
  }

  Schedule schedule() const override { return {Schedule::Kind::transient, {}, time_step, n_steps, 0, starts_static}; }
  bool can_resume() const override { return true; }

  void run(Study &study) const override
  {
    for (int row = study.n_rows(); row <= n_steps; ++row)
    {
      row == 0 ? study.begin_transient() : study.advance();
      study.report(1. * row / n_steps);
    }
  }

private:
  double time_step;
  int n_steps;
  bool starts_static;
};

HEAVISIDE_REGISTER(Analysis, Steady, "steady", "The static state.");
HEAVISIDE_REGISTER(Analysis, Octaves, "octaves", "Pairs of frequencies.");
HEAVISIDE_REGISTER(Analysis, March, "march", "Equal time steps.");

/// Splits once those cells of the lower layer that touch the sides and are thicker than a tenth of a skin depth.
class LowerSides : public RefinementCriterion
{
public:
  explicit LowerSides(Parameters &parameters)
    : location(parameters.location())
  {
  }

  Marks mark(const RefinableMesh &mesh) const override
  {
    const std::vector<bool> is_lower = mesh.lies_in({"lower"}, location);
    const std::vector<bool> is_outer = mesh.has_face_on({"sides"}, location);
    const double frequency = mesh.frequency();
    Marks marks;
    for (const RefinableMesh::Cell &cell : mesh.cells())
    {
      const std::size_t index = marks.wishes.size();
      const double depth = 1 / std::sqrt(constants::pi * frequency * cell.permeability * cell.conductivity);
      const bool is_wanted = is_lower[index] && is_outer[index] && cell.centre[2] < 0.015 && cell.level == 0;
      marks.wishes.push_back(is_wanted && cell.surface_thickness > 0.1 * depth ? 1 : 0);
    }
    return marks;
  }

private:
  Location location;
};

/// Splits the cells that hold half of the squared error, until the estimate is below a goal.
class WorstHalf : public RefinementCriterion
{
public:
  explicit WorstHalf(Parameters &parameters)
    : goal(parameters.positive("Goal", "", "For the estimate, at degree 1."))
  {
  }

  bool needs_solution() const override { return true; }

  Marks mark(const RefinableMesh &mesh) const override
  {
    const RefinableMesh::Estimate estimate = mesh.estimate();
    Marks marks{{}, estimate.total};
    if (estimate.total <= std::pow(goal, mesh.degree()))
      return marks;
    const double threshold = bulk_threshold(estimate.squares, estimate.squares, 0.5 * std::pow(estimate.total, 2));
    for (const double square : estimate.squares)
      marks.wishes.push_back(square >= threshold ? square : 0);
    return marks;
  }

private:
  double goal;
};

HEAVISIDE_REGISTER(RefinementCriterion, LowerSides, "lower sides", "Refines two edges of the brick.");
HEAVISIDE_REGISTER(RefinementCriterion, WorstHalf, "worst half", "Refines by the error estimate.");

/// Reports, in its own columns, what a Solution offers about the brick.
class Survey : public Postprocessor
{
public:
  explicit Survey(Parameters &parameters)
    : name(parameters.name())
    , location(parameters.location())
    , position(parameters.point("Position", "m", "Where the fields are taken.", "0.004, 0.003, 0.01"))
  {
  }

  void prepare(const Cells &cells) override
  {
    place = cells.locate(position);
    if (parallel::maximum(place ? 1. : 0.) == 0)
      throw InputError(location, "the position " + to_text(position) + " lies outside the mesh");
    top = cells.surface({"top"}, location);
    halo = cells.halo({"lower"}, location);
  }

  std::vector<std::string> ambiguous_columns() const override { return {name + ".loss"}; }

  void process(const Solution &solution, Report &report) override
  {
    report_cells(solution.cells(), report);
    report_fields(solution, report);
    report_totals(solution, report);
  }

private:
  void report_cells(const Cells &cells, Report &report) const
  {
    const std::vector<bool> is_upper = cells.lies_in({"upper"}, location);
    double n_upper = 0;
    for (int cell = 0; cell < cells.size(); ++cell)
      n_upper += is_upper[cell] && cells.region(cell) == 2 ? 1 : 0;
    double lower_volume = 0;
    double drop = 0;
    for (const Cells::HaloPoint &point : halo)
    {
      lower_volume += point.is_inside ? point.weight : 0;
      drop += point.gradient[2];
    }
    report.add(name + ".cells", "1", parallel::sum(1. * cells.size()));
    report.add(name + ".upper_cells", "1", parallel::sum(n_upper));
    report.add(name + ".degree", "1", cells.degree());
    report.add(name + ".lower_volume", "m^3", parallel::sum(lower_volume));
    report.add(name + ".drop", "m^2", parallel::sum(drop));
  }

  void report_fields(const Solution &solution, Report &report) const
  {
    Complex outflow = 0;
    for (const Cells::SurfacePoint &point : top)
      if (!point.is_inner)
        outflow += point.area * point.normal[2] *
                   solution.evaluate(point.place.cell, {point.place.reference})[0].current_density[2];
    report.add_phasor(name + ".outflow", "A", parallel::sum(outflow));

    double volume = 0;
    for (int cell = 0; cell < solution.cells().size(); ++cell)
      volume += solution.evaluate(cell, {{0.5, 0.5, 0.5}})[0].jacobian;
    report.add(name + ".volume", "m^3", parallel::sum(volume));

    const FieldValues here = place ? solution.evaluate(place->cell, {place->reference})[0] : FieldValues();
    report.add(name + ".x", "m", parallel::sum(here.position[0]));
    report.add(name + ".T", "K", parallel::sum(here.temperature));
    report.add_phasor(name + ".potential", "V", parallel::sum(here.potential));
    report.add_phasor(name + ".Az", "Wb/m", parallel::sum(here.vector_potential[2]));
    report.add_phasor(name + ".Ez", "V/m", parallel::sum(here.electric_field[2]));
    report.add_phasor(name + ".Dz", "C/m^2", parallel::sum(here.electric_flux_density[2]));
    report.add_phasor(name + ".By", "T", parallel::sum(here.magnetic_flux_density[1]));
    report.add_phasor(name + ".Hy", "A/m", parallel::sum(here.magnetic_field_strength[1]));
  }

  void report_totals(const Solution &solution, Report &report) const
  {
    Complex power = 0;
    for (const Solution::Terminal &terminal : solution.terminals())
      power += terminal.voltage * std::conj(terminal.current) * (solution.is_harmonic() ? 0.5 : 1.);
    double loss = 0;
    for (const Solution::Loss &one : solution.losses())
      loss += one.material.empty() ? 0 : one.power;
    report.add_phasor(name + ".power", "W", power);
    report.add(name + ".loss", "W", loss);
    report.add(name + ".energy", "J", solution.electric_energy() + solution.magnetic_energy());
    report.add(name + ".is_iterative", "1", solution.linear_iterations() > 0 && solution.unknowns() > 0 ? 1 : 0);

    for (const Solution::Coil &coil : solution.coils())
    {
      report.add_phasor(name + "." + coil.name + ".voltage", "V",
                        coil.resistance * coil.current + coil.induced_voltage);
      report.add_phasor(name + "." + coil.name + ".linkage", "Wb", coil.flux_linkage);
    }
    if (solution.is_heated())
    {
      const Solution::Heat heat = solution.heat();
      const Solution::Heat::Material &material = heat.materials.at(0);
      const std::string prefix = name + "." + material.name;
      report.add(prefix + ".mean", "K", material.mean_temperature);
      report.add(prefix + ".highest", "K", material.highest_temperature);
      report.add(prefix + ".heating", "W", material.heating);
      report.add(prefix + ".sigma", "S/m", material.mean_conductivity);
      report.add(name + ".stored", "J", heat.stored);
      report.add(name + ".cooling", "W", heat.outflow);
    }
    if (const Network *network = solution.network())
    {
      const std::string prefix = name + "." + network->ports.at(0);
      report.add(prefix + ".reference", "Ohm", network->reference_impedance);
      report.add_phasor(prefix + ".Z", "Ohm", network->impedance[0][0].value());
      report.add_phasor(prefix + ".Y", "S", network->admittance[0][0].value());
      report.add_phasor(prefix + ".S", "1", network->scattering[0][0].value());
      report.add(prefix + ".L", "H", network->inductance[0][0].value());
      report.add(prefix + ".C", "F", network->capacitance[0][0].value());
      report.add(prefix + ".static", "1", network->static_inductance.size() + network->static_capacitance.size());
    }
  }

  std::string name;
  Location location;
  Point position;
  std::optional<Cells::Place> place;
  std::vector<Cells::SurfacePoint> top;
  std::vector<Cells::HaloPoint> halo;
};

/// Counts the rows, also across a checkpoint, and writes files of its own in each way that a Report offers.
class Ledger : public Postprocessor
{
public:
  explicit Ledger(Parameters &parameters)
    : stem(to_file_name(parameters.name()))
  {
    for (const std::vector<double> &pair : parameters.number_groups("Pairs", 2, "", "Their products add up."))
      total += pair[0] * pair[1];
    total += parameters.files("Attachments", "Each adds 1.").size();
    for (Parameters &item : parameters.named_subsections())
      total += item.number("Amount", "", "It adds to the total.");
  }

  void process(const Solution &solution, Report &report) override
  {
    report.add("rows", "1", ++n_rows);
    Table &table = report.table(stem + ".csv");
    table.add("at", solution.time_or_frequency());
    table.add("total", total);
    table.add("place", report.is_first() ? "first" : (report.is_last() ? "last" : "between"));
    table.end_row();
    report.add_row(stem + "_rows.csv", [&](Report &row) { row.add("twice", "1", 2 * n_rows); });
    if (!report.is_last())
      return;
    const bool is_sane = parallel::memory() > 0 && parallel::n_threads() > 0 &&
                         parallel::n_ranks_on_this_machine() == parallel::n_ranks() && !report.directory().empty();
    const std::string remark = parallel::first_message(parallel::rank() + 1 == parallel::n_ranks() ? "closed" : "");
    report.append(stem + ".txt", std::string("Built for ") + HEAVISIDE_VERSION + "\n");
    if (is_sane && origin().find("ledger") != std::string::npos)
      log_warning("the ledger is " + remark);
  }

  std::string checkpoint_state() const override { return std::to_string(n_rows); }
  void restore_checkpoint_state(const std::string &state) override { n_rows = std::stoi(state); }

private:
  std::string stem;
  double total = 0;
  int n_rows = 0;
};

/// Runs without being named in the input.
class Stamp : public Postprocessor
{
public:
  explicit Stamp(Parameters & /*parameters*/) {}

  void process(const Solution & /*solution*/, Report &report) override
  {
    report.add("light_speed", "m/s", 1 / std::sqrt(constants::vacuum_permittivity * constants::vacuum_permeability));
  }
};

HEAVISIDE_REGISTER(Postprocessor, Survey, "survey", "What a solution offers.");
HEAVISIDE_REGISTER(Postprocessor, Ledger, "ledger", "Files of its own.");
HEAVISIDE_REGISTER_DEFAULT(Postprocessor, Stamp, "stamp", "The speed of light.");
} // namespace
