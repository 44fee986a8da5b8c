#include "problem/symmetry.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// Works like `conductor_pieces`, but counts only the conductors of the first `n_contrast_ranks` contrast ranks.
std::vector<int> pieces_up_to_rank(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries,
                                   int n_contrast_ranks)
{
  DisjointSets sets(mesh.n_entities);
  std::vector<int> pieces(mesh.n_entities, -1);
  const auto join = [&](const std::vector<int> &entities, int first)
  {
    for (const int entity : entities)
    {
      sets.unite(entity, first);
      pieces[entity] = 0;
    }
  };
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
    if (media.contrast_ranks[cell] < n_contrast_ranks)
      join(mesh.cells[cell].entities, mesh.cells[cell].entities[0]);
  for (const Equipotential &terminal : boundaries.terminals())
    for (const int face : terminal.faces)
      join(mesh.faces[face].entities, mesh.faces[terminal.faces[0]].entity());
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    pieces[entity] = pieces[entity] < 0 ? -1 : sets.find(entity);
  return pieces;
}

/// Those of the faces whose connected piece reaches no terminal.
std::vector<int> apart_from_terminals(const CoarseMesh &mesh, const Boundaries &boundaries,
                                      const std::vector<int> &faces)
{
  const std::vector<int> piece_at = surface_pieces(mesh, faces);
  std::set<int> reached;
  for (const Equipotential &terminal : boundaries.terminals())
    for (const int face : terminal.faces)
      for (const int entity : mesh.faces[face].entities)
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
                   const std::vector<int> &planes, const Equipotential &terminal)
{
  Outlet outlet;
  for (int n_contrast_ranks = 1; n_contrast_ranks <= media.first_insulating_rank && !outlet.is_terminal && !outlet.wall;
       ++n_contrast_ranks)
  {
    const std::vector<int> pieces = pieces_up_to_rank(mesh, media, boundaries, n_contrast_ranks);
    const auto is_joined = [&](int face)
    { return pieces[mesh.faces[face].entity()] == pieces[mesh.faces[terminal.faces[0]].entity()]; };
    for (const Equipotential &other : boundaries.terminals())
      outlet.is_terminal = outlet.is_terminal || (&other != &terminal && is_joined(other.faces[0]));
    // A wall that reaches a terminal is the paper's, along which the electric step's potential drops. But a conductor
    // that leads nowhere else ends on that wall, unless it merely runs along it from its terminal.
    std::vector<int> ends;
    for (const int face : outlet.is_terminal ? planes : boundaries.flux_parallel())
      if (is_joined(face))
        ends.push_back(face);
    if (ends = apart_from_terminals(mesh, boundaries, ends); !ends.empty())
      outlet.wall = mesh.faces[ends[0]].centre;
  }
  return outlet;
}
} // namespace

std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries)
{
  return pieces_up_to_rank(mesh, media, boundaries, media.first_insulating_rank);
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
  const bool has_ground = !std::all_of(input.terminals.begin(), input.terminals.end(), is_driven);
  bool are_all_dead_ends = std::any_of(input.terminals.begin(), input.terminals.end(), is_driven);
  for (std::size_t terminal = 0; terminal < input.terminals.size(); ++terminal)
  {
    if (!is_driven(input.terminals[terminal]))
      continue;
    const Outlet outlet = find_outlet(mesh, media, boundaries, planes, boundaries.terminals()[terminal]);
    const std::string name = "terminal '" + input.terminals[terminal].name + "'";
    if (outlet.wall)
      finding = "the conductor of " + name + " ends on a flux-parallel wall at " + to_text(*outlet.wall) +
                " m, which no current from a terminal can cross";
    else if (!outlet.is_terminal || !has_ground)
      find_open_field(name, input.terminals.size() == 1 ? boundaries.flux_parallel() : planes);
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
    throw InputError(input.location_of(Wall::Kind::flux_parallel).value(), finding);
  log_warning(input.location_of(Wall::Kind::flux_parallel).value().text() + ": " + finding);
}
} // namespace heaviside
