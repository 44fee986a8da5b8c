#include "problem/symmetry.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <map>
#include <set>

namespace heaviside
{
std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries)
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
    if (media.levels[cell] < media.n_conducting_levels)
      join(mesh.cells[cell].entities, mesh.cells[cell].entities[0]);
  for (const Equipotential &terminal : boundaries.terminals())
    for (const int face : terminal.faces)
      join(mesh.faces[face].entities, mesh.faces[terminal.faces[0]].entity());
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    pieces[entity] = pieces[entity] < 0 ? -1 : sets.find(entity);
  return pieces;
}

void check_planes_of_symmetry(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                              const Boundaries &boundaries)
{
  if (input.terminals.empty() || boundaries.flux_parallel().empty())
    return;
  // A wall that reaches a terminal is the paper's, along which the first step's potential drops.
  const std::vector<int> wall_at = surface_pieces(mesh, boundaries.flux_parallel());
  const std::vector<int> conductor_at = conductor_pieces(mesh, media, boundaries);
  std::set<int> walls_with_terminals;
  std::map<int, std::vector<std::size_t>> terminals_of_conductor;
  bool is_driven = false;
  for (std::size_t terminal = 0; terminal < input.terminals.size(); ++terminal)
  {
    const std::vector<int> &faces = boundaries.terminals()[terminal].faces;
    terminals_of_conductor[conductor_at[mesh.faces[faces[0]].entity()]].push_back(terminal);
    for (const int face : faces)
      for (const int entity : mesh.faces[face].entities)
        walls_with_terminals.insert(wall_at[entity]);
    const Supply &supply = input.terminals[terminal].supply;
    is_driven = is_driven || supply.drive.depends_on_time() || supply.drive(0) != 0 || supply.capacitor_voltage != 0;
  }

  const std::string advice = "If that wall is a plane of symmetry, make it a terminal with the voltage that the whole "
                             "model has there, such as 'Voltage = 0'; otherwise leave it insulating";
  const bool is_capacitive = terminals_of_conductor.size() == input.terminals.size();
  std::optional<Point> free_wall;
  for (const int index : boundaries.flux_parallel())
    if (const CoarseMesh::Face &face = mesh.faces[index];
        is_driven && walls_with_terminals.count(wall_at[face.entity()]) == 0)
    {
      if (const auto fed = terminals_of_conductor.find(conductor_at[face.entity()]);
          fed != terminals_of_conductor.end())
        throw InputError(input.flux_parallel_walls.location,
                         "the conductor of terminal '" + input.terminals[fed->second[0]].name +
                             "' ends on a flux-parallel wall at " + to_text(face.centre) +
                             " m, which no current from a terminal can cross. " + advice);
      free_wall = free_wall.value_or(face.centre);
    }
  if (free_wall && is_capacitive)
    log_warning(input.flux_parallel_walls.location.text() + ": the field of the terminals does not end on the " +
                "flux-parallel wall at " + to_text(*free_wall) + " m. " + advice);
}
} // namespace heaviside
