#include "problem/problem_input.h"

#include "parameters/registry.h"
#include "parameters/section.h"

namespace heaviside
{
namespace
{
GroupList read_groups(Parameters &parameters, const std::string &key, const std::string &description,
                      const std::optional<std::string> &fallback = {})
{
  return {parameters.names(key, description + " Names or numbers of the mesh's groups.", fallback),
          parameters.location(key)};
}

template <typename Model>
std::vector<RegionInput<Model>> read_region_models(Parameters parameters)
{
  std::vector<RegionInput<Model>> result;
  for (Parameters &named : parameters.named_subsections())
    result.push_back({named.name(), read_groups(named, "Regions", "Where it applies."), create_model<Model>(named),
                      named.location()});
  return result;
}

TerminalInput read_terminal(Parameters &parameters)
{
  const GroupList boundary = read_groups(parameters, "Boundary", "The outer faces of the contact.");
  const auto voltage =
      parameters.expressions("Voltage", 1, {"t"}, "V", "Its potential; in a harmonic run the amplitude.", "");
  const auto current = parameters.expressions("Current", 1, {"t"}, "A",
                                              "In place of the voltage: the total current into the domain.", "");
  parameters.require(voltage.empty() || current.empty(), "Current",
                     "and 'Voltage' are both set; keep one, or leave the other blank");
  if (voltage.empty() && current.empty())
  {
    parameters.section().refuse_unknown();
    parameters.require(false, "Voltage", "or 'Current' must be set");
    return {parameters.name(), boundary, false, Expression("0", {"t"}, {}), {}}; // a placeholder
  }
  const bool is_current_driven = voltage.empty();
  return {parameters.name(), boundary, is_current_driven, is_current_driven ? current[0] : voltage[0],
          parameters.location(is_current_driven ? "Current" : "Voltage")};
}
} // namespace

NonlinearInput::NonlinearInput(Parameters parameters)
  : tolerance(parameters.positive("Tolerance", "",
                                  "Of Newton's method: the materials' mismatch, relative, in the energy norm.", 1e-7))
  , most_iterations(
        parameters.integer("Maximum iterations", 1, 10000, "Before a time step is split, or the run fails.", 60))
{
  parameters.require(tolerance >= 1e-12 && tolerance <= 0.01, "Tolerance", "must lie between 1e-12 and 0.01");
}

ProblemInput::ProblemInput(Parameters root)
  : materials(read_region_models<Material>(root.subsection("Materials")))
  , materials_location(root.subsection("Materials").location())
  , heat(create_model<HeatModel>(root.subsection("Heat")))
  , heat_location(root.subsection("Heat").location("Model"))
  , nonlinear(root.subsection("Nonlinear solver"))
{
  for (Parameters &named : root.subsection("Terminals").named_subsections())
    terminals.push_back(read_terminal(named));
  Parameters walls = root.subsection("Walls");
  magnetic_walls = read_groups(walls, "Magnetic", "Outer faces with no tangential H.", "");
  flux_parallel_walls = read_groups(walls, "Flux parallel", "Outer faces with no tangential A.", "");
  sources = read_region_models<Source>(root.subsection("Sources"));
}

void ProblemInput::refuse_field_dependence() const
{
  for (const auto &material : materials)
    if (material.model->depends_on() & (Dependence::electric_field | Dependence::flux_density))
      throw InputError(material.location, "material '" + material.name +
                                              "' depends on the field, so its response to a sinusoid is no phasor; run "
                                              "a transient from rest, or make it linear");
}

void ProblemInput::refuse_time_dependence() const
{
  const std::string reason =
      "' depends on the time t, but a harmonic analysis takes amplitudes; remove t, or run a transient";
  for (const TerminalInput &terminal : terminals)
    if (terminal.drive.uses("t"))
      throw InputError(terminal.drive_location, "the drive of terminal '" + terminal.name + reason);
  for (const auto &source : sources)
    if (source.model->depends_on_time())
      throw InputError(source.location, "source '" + source.name + reason);
}
} // namespace heaviside
