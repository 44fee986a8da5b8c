#include "problem/symmetry.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// Those of the faces whose connected piece reaches no terminal.
std::vector<int> apart_from_terminals(const CoarseMesh &mesh, const Boundaries &boundaries,
                                      const std::vector<int> &faces)
{
  const std::vector<int> piece_at = surface_pieces(mesh, faces);
  std::set<int> reached;
  for (int terminal = 0; terminal < boundaries.electrodes.n_terminals; ++terminal)
    for (const int entity : boundaries.equipotentials()[terminal].entities)
      reached.insert(piece_at[entity]);
  std::vector<int> result;
  for (const int face : faces)
    if (reached.count(piece_at[mesh.faces[face].entity()]) == 0)
      result.push_back(face);
  return result;
}

/// What the current from a terminal meets first, if it takes the best conductors: another terminal, a wall, or both.
struct Outlet
{
  bool is_terminal = false;
  std::optional<Point> wall;
};

Outlet find_outlet(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries,
                   const std::vector<int> &planes, int terminal)
{
  Outlet outlet;
  for (int n_contrast_ranks = 1; n_contrast_ranks <= media.first_insulating_rank && !outlet.is_terminal && !outlet.wall;
       ++n_contrast_ranks)
  {
    const std::vector<int> pieces = boundaries.electrodes.conductors(mesh, media, n_contrast_ranks);
    const std::vector<int> &vertices = boundaries.electrodes.vertices;
    const auto is_joined = [&](int entity) { return pieces[entity] == pieces[vertices[terminal]]; };
    for (int other = 0; other < boundaries.electrodes.n_terminals; ++other)
      outlet.is_terminal = outlet.is_terminal || (other != terminal && is_joined(vertices[other]));
    // A wall that reaches a terminal is the paper's, along which the electric step's potential drops. But a conductor
    // that leads nowhere else ends on that wall, unless it merely runs along it from its terminal.
    std::vector<int> ends;
    for (const int face : outlet.is_terminal ? planes : boundaries.flux_parallel())
      if (is_joined(mesh.faces[face].entity()))
        ends.push_back(face);
    if (ends = apart_from_terminals(mesh, boundaries, ends); !ends.empty())
      outlet.wall = mesh.faces[ends[0]].centre;
  }
  return outlet;
}
} // namespace

std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries)
{
  return boundaries.electrodes.conductors(mesh, media, media.first_insulating_rank);
}

std::vector<int> free_walls(const CoarseMesh &mesh, const Boundaries &boundaries)
{
  return apart_from_terminals(mesh, boundaries, boundaries.flux_parallel());
}

void check_planes_of_symmetry(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                              const Boundaries &boundaries)
{
  if (boundaries.flux_parallel().empty())
    return;
  const std::vector<int> planes = free_walls(mesh, boundaries);
  std::string finding;
  const auto find_open_field = [&](const std::string &name, const std::vector<int> &walls)
  {
    if (finding.empty() && !walls.empty())
      finding = "the field of " + name + " does not end on the flux-parallel wall at " +
                to_text(mesh.faces[walls[0]].centre) + " m";
  };
  const auto is_driven = [](const TerminalInput &terminal)
  {
    return terminal.supply.drive.depends_on_time() || terminal.supply.drive(0) != 0 ||
           terminal.supply.capacitor_voltage != 0;
  };
  const int n_terminals = boundaries.electrodes.n_terminals;
  const auto n_driven = std::count_if(input.terminals.begin(), input.terminals.begin() + n_terminals, is_driven);
  const bool has_ground = n_driven < n_terminals;
  bool are_all_dead_ends = n_driven > 0;
  for (int terminal = 0; terminal < n_terminals; ++terminal)
  {
    if (!is_driven(input.terminals[terminal]))
      continue;
    const Outlet outlet = find_outlet(mesh, media, boundaries, planes, terminal);
    const std::string name = "terminal '" + input.terminals[terminal].name + "'";
    if (outlet.wall)
      finding = "the conductor of " + name + " ends on a flux-parallel wall at " + to_text(*outlet.wall) +
                " m, which no current from a terminal can cross";
    else if (!outlet.is_terminal || !has_ground)
      find_open_field(name, n_terminals == 1 ? boundaries.flux_parallel() : planes);
    are_all_dead_ends = are_all_dead_ends && outlet.wall && !outlet.is_terminal;
  }
  for (const RegionInput<Source> &source : input.sources)
    if (source.model->has_charge())
      find_open_field("the charge of source '" + source.name + "'", planes);
  if (finding.empty())
    return;
  finding += ". If that wall is a plane of symmetry, make it a terminal with the voltage that the whole model has "
             "there, such as 'Voltage = 0'; otherwise leave it insulating";
  if (are_all_dead_ends)
    throw InputError(input.location_of(WallInput::Condition::flux_parallel).value(), finding);
  log_warning(input.location_of(WallInput::Condition::flux_parallel).value().text() + ": " + finding);
}
} // namespace heaviside
