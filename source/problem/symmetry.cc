#include "problem/symmetry.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// The same for the conductors of the best so many levels.
std::vector<int> pieces_of_levels(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries,
                                  int n_levels)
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
    if (media.levels[cell] < n_levels)
      join(mesh.cells[cell].entities, mesh.cells[cell].entities[0]);
  for (const Equipotential &terminal : boundaries.terminals())
    for (const int face : terminal.faces)
      join(mesh.faces[face].entities, mesh.faces[terminal.faces[0]].entity());
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    pieces[entity] = pieces[entity] < 0 ? -1 : sets.find(entity);
  return pieces;
}

/// The faces of those flux-parallel walls that reach no terminal. Along the others the first step's potential drops, as
/// in the paper.
std::vector<int> free_walls(const CoarseMesh &mesh, const Boundaries &boundaries)
{
  const std::vector<int> wall_at = surface_pieces(mesh, boundaries.flux_parallel());
  std::set<int> reached;
  for (const Equipotential &terminal : boundaries.terminals())
    for (const int face : terminal.faces)
      for (const int entity : mesh.faces[face].entities)
        reached.insert(wall_at[entity]);
  std::vector<int> faces;
  for (const int face : boundaries.flux_parallel())
    if (reached.count(wall_at[mesh.faces[face].entity()]) == 0)
      faces.push_back(face);
  return faces;
}

/// What the current from a terminal meets first, if it takes the best conductors: another terminal, a wall, or both.
struct Outlet
{
  bool is_terminal = false;
  std::optional<Point> wall;
};

Outlet find_outlet(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries,
                   const std::vector<int> &walls, const Equipotential &terminal)
{
  Outlet outlet;
  for (int n_levels = 1; n_levels <= media.n_conducting_levels && !outlet.is_terminal && !outlet.wall; ++n_levels)
  {
    const std::vector<int> pieces = pieces_of_levels(mesh, media, boundaries, n_levels);
    const auto is_joined = [&](int face)
    { return pieces[mesh.faces[face].entity()] == pieces[mesh.faces[terminal.faces[0]].entity()]; };
    for (const Equipotential &other : boundaries.terminals())
      outlet.is_terminal = outlet.is_terminal || (&other != &terminal && is_joined(other.faces[0]));
    if (const auto face = std::find_if(walls.begin(), walls.end(), is_joined); face != walls.end())
      outlet.wall = mesh.faces[*face].centre;
  }
  return outlet;
}
} // namespace

std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries)
{
  return pieces_of_levels(mesh, media, boundaries, media.n_conducting_levels);
}

void check_planes_of_symmetry(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                              const Boundaries &boundaries)
{
  const std::vector<int> walls = input.terminals.empty() ? std::vector<int>() : free_walls(mesh, boundaries);
  std::string finding;
  bool are_all_dead_ends = true;
  for (std::size_t terminal = 0; terminal < input.terminals.size() && !walls.empty(); ++terminal)
  {
    const Supply &supply = input.terminals[terminal].supply;
    if (!supply.drive.depends_on_time() && supply.drive(0) == 0 && supply.capacitor_voltage == 0)
      continue;
    const Outlet outlet = find_outlet(mesh, media, boundaries, walls, boundaries.terminals()[terminal]);
    const std::string name = "terminal '" + input.terminals[terminal].name + "'";
    if (outlet.wall)
      finding = "the conductor of " + name + " ends on a flux-parallel wall at " + to_text(*outlet.wall) +
                " m, which no current from a terminal can cross";
    else if (!outlet.is_terminal && finding.empty())
      finding = "the field of " + name + " does not end on the flux-parallel wall at " +
                to_text(mesh.faces[walls[0]].centre) + " m";
    are_all_dead_ends = are_all_dead_ends && outlet.wall && !outlet.is_terminal;
  }
  if (finding.empty())
    return;
  finding += ". If that wall is a plane of symmetry, make it a terminal with the voltage that the whole model has "
             "there, such as 'Voltage = 0'; otherwise leave it insulating";
  if (are_all_dead_ends)
    throw InputError(input.flux_parallel_walls.location, finding);
  log_warning(input.flux_parallel_walls.location.text() + ": " + finding);
}
} // namespace heaviside
