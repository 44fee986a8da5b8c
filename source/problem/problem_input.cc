#include "problem/problem_input.h"

#include "base/text.h"
#include "parameters/registry.h"
#include "parameters/section.h"

#include <algorithm>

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

TerminalInput read_terminal(Parameters &parameters)
{
  TerminalInput terminal{
      parameters.name(), read_groups(parameters, "Boundary", "The outer faces of the contact."), Supply(parameters),
      parameters.flag("Floating", "Whether the terminal is connected to nothing, and so takes no current.", false)};
  parameters.require(!terminal.is_floating || terminal.supply.kind == Supply::Kind::none, "Floating",
                     "is true, so the terminal takes no drive; leave its 'Voltage' and 'Current' blank");
  if (terminal.is_floating)
    terminal.supply.kind = Supply::Kind::current;
  return terminal;
}

std::vector<std::unique_ptr<Wall>> read_walls(Parameters parameters)
{
  std::vector<std::unique_ptr<Wall>> walls;
  const auto add = [&](Wall::Kind kind, const std::string &description, const GroupList &boundary)
  {
    if (!boundary.names.empty())
      walls.push_back(std::make_unique<Wall>(kind, description, boundary));
  };
  add(Wall::Kind::magnetic, "the magnetic wall",
      read_groups(parameters, "Magnetic", "Outer faces with no tangential H.", ""));
  add(Wall::Kind::flux_parallel, "the flux-parallel wall",
      read_groups(parameters, "Flux parallel", "Outer faces with no tangential A.", ""));
  return walls;
}
} // namespace

std::string TerminalInput::description() const
{
  if (supply.has_series_circuit())
    return "the port '" + name + "'";
  return (is_floating ? "the floating terminal '" : "the current-driven terminal '") + name + "'";
}

NonlinearInput::NonlinearInput(Parameters parameters)
  : tolerance(parameters.positive(
        "Tolerance", "", "Newton's method stops at this relative mismatch of the materials, in the energy norm.", 1e-7))
  , most_iterations(parameters.integer("Maximum iterations", 1, 10000,
                                       "After this many iterations a time step is split, or the run fails.", 60))
{
  parameters.require(tolerance >= 1e-12 && tolerance <= 0.01, "Tolerance", "must lie between 1e-12 and 0.01");
}

ProblemInput::ProblemInput(Parameters root)
  : materials_location(root.subsection("Materials").location())
  , heat(create_model<HeatModel>(root.subsection("Heat")))
  , heat_location(root.subsection("Heat").location("Model"))
  , nonlinear(root.subsection("Nonlinear solver"))
{
  for (Parameters &named : root.subsection("Materials").named_subsections())
    materials.push_back({named.name(), read_groups(named, "Regions", "The regions that the material fills."),
                         create_model<Material>(named), named.location()});
  for (Parameters &named : root.subsection("Terminals").named_subsections())
    terminals.push_back(read_terminal(named));
  walls = read_walls(root.subsection("Walls"));
  for (Parameters &named : root.subsection("Sources").named_subsections())
  {
    std::unique_ptr<Source> model = create_model<Source>(named);
    if (model && model->applied_field())
      applied_fields.push_back(*model->applied_field());
    else if (GroupList regions = read_groups(named, "Regions", "The regions in which the source acts.");
             model && model->winding())
      coils.push_back({named.name(), regions, *model->winding()});
    else
      sources.push_back({named.name(), regions, std::move(model), named.location()});
  }
  for (const CoilInput &coil : coils)
    for (const TerminalInput &terminal : terminals)
      if (coil.name == terminal.name)
        throw InputError(coil.regions.location, "a coil and a terminal are both named '" + coil.name + "'; rename one");
}

void ProblemInput::make_ports(const std::string &reference, const Location &location, double resistance)
{
  if (heat->is_active())
    throw InputError(heat_location, "impedances are those at the 'Initial temperature'; set 'Heat/Model = none'");
  if (!sources.empty() || !applied_fields.empty())
    log_note("The impedance analysis leaves out every source but the stranded coils");
  sources.clear();
  applied_fields.clear();

  int n_ports = 0;
  const auto terminate = [&](Supply &supply, const std::string &name)
  {
    if (supply.has_series_circuit())
      log_warning(supply.drive.location.text() + ": the impedances do not include the series circuit of '" + name +
                  "'");
    const Location place = supply.drive.location;
    supply = {};
    supply.kind = Supply::Kind::voltage;
    supply.drive.location = place;
    supply.resistance = name == reference ? 0 : resistance;
    n_ports += name == reference ? 0 : 1;
  };
  std::vector<std::string> names;
  for (TerminalInput &terminal : terminals)
    if (!terminal.is_floating)
      terminate(terminal.supply, names.emplace_back(terminal.name));
  if (reference.empty() ? !names.empty() : std::count(names.begin(), names.end(), reference) == 0)
    throw InputError(location, "'Analysis/Reference terminal' must name a terminal that does not float; " +
                                   suggest(reference, names));
  for (CoilInput &coil : coils)
    terminate(coil.winding.supply, coil.name);
  if (n_ports == 0)
    throw InputError(location,
                     "the impedance analysis has no port; add a terminal besides the reference, or a stranded coil");
}

std::vector<std::pair<std::string, const Supply *>> ProblemInput::supplies() const
{
  std::vector<std::pair<std::string, const Supply *>> result;
  result.reserve(terminals.size() + coils.size());
  for (const TerminalInput &terminal : terminals)
    result.emplace_back("terminal '" + terminal.name + "'", &terminal.supply);
  for (const CoilInput &coil : coils)
    result.emplace_back("coil '" + coil.name + "'", &coil.winding.supply);
  return result;
}

std::vector<const Drive *> ProblemInput::drives() const
{
  std::vector<const Drive *> result;
  for (const auto &[name, supply] : supplies())
    result.push_back(&supply->drive);
  for (const Source::AppliedField &field : applied_fields)
    for (const Drive &drive : field.flux_density)
      result.push_back(&drive);
  return result;
}

std::optional<Location> ProblemInput::location_of(Wall::Kind kind) const
{
  for (const auto &wall : walls)
    if (wall->kind == kind)
      return wall->boundary.location;
  return {};
}

void ProblemInput::refuse_missing_drives() const
{
  for (const auto &[name, supply] : supplies())
    if (supply->kind == Supply::Kind::none)
      throw InputError(supply->drive.location, name + " has no drive: its 'Voltage' or 'Current' must be set");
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
  const std::string reason = "' depends on the time t, but a harmonic analysis takes amplitudes; remove t and any "
                             "'Waveform', or run a transient";
  for (const Drive *drive : drives())
    if (drive->depends_on_time())
      throw InputError(drive->location, "this drive" + reason.substr(1));
  for (const auto &source : sources)
    if (source.model->depends_on_time())
      throw InputError(source.location, "source '" + source.name + reason);
}
} // namespace heaviside
