#include "simulation/input.h"

#include "parameters/registry.h"
#include "parameters/shared_libraries.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
#include <map>

#include <algorithm>

namespace heaviside
{
namespace
{
double read_length_unit(Parameters &parameters)
{
  const std::map<std::string, double> metres = {{"m", 1},     {"cm", 1e-2},   {"mm", 1e-3},    {"um", 1e-6},
                                                {"nm", 1e-9}, {"in", 0.0254}, {"mil", 2.54e-5}};
  std::vector<std::string> names;
  names.reserve(metres.size());
  for (const auto &unit : metres)
    names.push_back(unit.first);
  return metres.at(
      parameters.choice("Length unit", names, "The unit of the mesh's coordinates, and of nothing else.", "m"));
}

Section &with_libraries(Section &root)
{
  load_shared_libraries(Parameters(root));
  return root;
}

/// The default ones, which run unasked, and then those of the input.
std::vector<std::unique_ptr<Postprocessor>> read_postprocessors(Parameters parameters)
{
  std::vector<std::unique_ptr<Postprocessor>> named;
  std::vector<std::string> models;
  for (Parameters &subsection : parameters.named_subsections())
  {
    named.push_back(create_model<Postprocessor>(subsection, false));
    models.push_back(subsection.text("Model", ""));
  }
  std::vector<std::unique_ptr<Postprocessor>> all;
  for (const PluginEntry &entry : plugins_of(Postprocessor::family))
    if (entry.is_default && std::count(models.begin(), models.end(), entry.name) == 0)
      all.push_back(as_family<Postprocessor>(create_plugin(entry.family, entry.name, parameters)));
  std::move(named.begin(), named.end(), std::back_inserter(all));
  return all;
}
} // namespace

MeshInput::MeshInput(Parameters parameters)
  : source(create_model<MeshSource>(parameters))
  , length_unit(read_length_unit(parameters))
  , global_refinements(parameters.integer("Global refinements", 0, 18, "How often each cell is split into eight.", 0))
  , degree(parameters.integer("Degree", 1, 4, "Of the elements; 1 is the lowest order.", 2))
  , refinements_location(parameters.location("Global refinements"))
{
}

CoarseMesh MeshInput::create() const
{
  CoarseMesh mesh(blaming(*source, [&] { return source->create(); }), length_unit);

  // A lower bound, for the mesh and the matrices without any factors.
  const double n_edges =
      3 * static_cast<double>(mesh.cells.size()) * std::pow(std::ldexp(degree, global_refinements), 3);
  const double needed = 1000 * n_edges;
  if (needed > parallel::memory())
    throw InputError(refinements_location, "the refined mesh would have about " + to_text(n_edges) +
                                               " unknowns and need more than " + to_text(std::round(needed / 1e9)) +
                                               " GB of memory; lower 'Global refinements' or 'Degree'");
  return mesh;
}

RefinementInput::RefinementInput(Parameters parameters)
  : most_unknowns(
        parameters.positive("Maximum unknowns", "", "Refinement stops near this number, with a warning.", 1e6))
  , interval(
        parameters.integer("Interval", 1, 100000000, "A transient checks its mesh at every so many time steps.", 5))
  , location(parameters.location("Maximum unknowns"))
{
  criteria.push_back(create_model<RefinementCriterion>(parameters));
  for (const Parameters &named : parameters.named_subsections())
    criteria.push_back(create_model<RefinementCriterion>(named, false));
}

bool RefinementInput::needs_solution() const
{
  return std::any_of(criteria.begin(), criteria.end(),
                     [](const auto &criterion) { return criterion->needs_solution(); });
}

GaugeComparisonInput::GaugeComparisonInput(Parameters parameters)
  : time_steps(parameters.numbers("Time steps", "s", "What --compare-gauges sweeps.",
                                  "1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1, 1e2, 1e4, 1e6, 1e8, 1e10"))
  , frequencies(parameters.numbers("Frequencies", "Hz", "If there are any, it sweeps these instead.", ""))
  , is_scaled(parameters.flag(
        "Scaled",
        "Whether the condition numbers are those of the matrices as they are solved, or as they are assembled.", true))
{
  parameters.require(!time_steps.empty() && *std::min_element(time_steps.begin(), time_steps.end()) > 0, "Time steps",
                     "must be positive");
  for (const double frequency : frequencies)
    parameters.require(frequency >= 0, "Frequencies", "must not be negative");
}

Input::Input(Section &root_section)
  : root(with_libraries(root_section))
  , output_directory(
        Parameters(root).text("Output directory", "Where the results go, relative to the working directory.", "output"))
  , mesh(Parameters(root).subsection("Mesh"))
  , problem(Parameters(root))
  , has_magnetic_step(Parameters(root)
                          .subsection("Analysis")
                          .flag("Magnetic correction",
                                "Whether to take the second step. Without it the run is electroquasistatic.", true))
  , refinement(Parameters(root).subsection("Mesh refinement"))
  , gauge_comparison(Parameters(root).subsection("Gauge comparison"))
{
  Parameters parameters(root);
  parameters.require(!output_directory.empty(), "Output directory", "must not be empty");
  analysis = create_model<Analysis>(parameters.subsection("Analysis"));
  electric_integrator = create_model<TimeIntegrator>(parameters.subsection("Electric integrator"));
  magnetic_integrator = create_model<TimeIntegrator>(parameters.subsection("Magnetic integrator"));
  gauge = create_model<Gauge>(parameters.subsection("Gauge"));
  linear_solver = create_model<LinearSolver>(parameters.subsection("Linear solver"));
  postprocessors = read_postprocessors(parameters.subsection("Postprocess"));
  root.refuse_unknown();
  if (root.is_placeholder)
    return;
  if (const auto ports = analysis->schedule().ports)
    problem.make_ports(ports->reference_terminal, ports->location, ports->impedance);
  problem.refuse_missing_drives();
}
} // namespace heaviside
