#include "problem/boundaries.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace heaviside
{
Boundaries::Boundaries(const ProblemInput &input, const CoarseMesh &mesh)
  : input(input)
  , mesh(mesh)
  , terminal_at(mesh.n_entities, -1)
  , domain_piece_at(domain_pieces(mesh))
{
  std::map<int, std::string> conditions;
  const auto claim = [&](const GroupList &list, const std::string &condition)
  {
    std::vector<int> faces = mesh.outer_faces_of(list);
    for (const int face : faces)
      if (const auto [entry, is_new] = conditions.emplace(face, condition); !is_new)
        throw InputError(list.location, condition + " and " + entry->second + " overlap at " +
                                            to_text(mesh.faces[face].centre) +
                                            " m; terminals must not touch, and a face takes one condition");
    return faces;
  };
  for (const TerminalInput &terminal : input.terminals)
    terminal_surfaces.push_back(
        {claim(terminal.boundary, "terminal '" + terminal.name + "'"), !terminal.is_current_driven()});
  for (const auto &wall : input.walls)
  {
    std::vector<int> &faces = faces_of_kind[static_cast<int>(wall->kind)];
    for (const int face : claim(wall->boundary, wall->description))
      faces.push_back(face);
    std::sort(faces.begin(), faces.end());
  }

  std::vector<int> wall_faces;
  for (int face = 0; face < static_cast<int>(mesh.faces.size()); ++face)
    if (mesh.faces[face].is_outer() && !std::binary_search(magnetic().begin(), magnetic().end(), face))
      wall_faces.push_back(face);
  wall_piece_at = surface_pieces(mesh, wall_faces);

  refuse_touching_terminals();
  refuse_missing_ground();
}

int Boundaries::vertex_of(std::size_t terminal) const
{
  return mesh.faces[terminal_surfaces[terminal].faces[0]].entities[0];
}

void Boundaries::refuse_touching_terminals()
{
  for (int terminal = 0; terminal < static_cast<int>(terminal_surfaces.size()); ++terminal)
    for (const int face : terminal_surfaces[terminal].faces)
      for (const int entity : mesh.faces[face].entities)
        if (const int other = std::exchange(terminal_at[entity], terminal); other >= 0 && other != terminal)
          throw InputError(input.terminals[terminal].boundary.location,
                           "terminals '" + input.terminals[terminal].name + "' and '" + input.terminals[other].name +
                               "' touch near " + to_text(mesh.faces[face].centre) +
                               " m; leave a gap between them, or make them one terminal");
}

void Boundaries::refuse_missing_ground() const
{
  std::vector<int> grounded;
  for (const Equipotential &terminal : terminal_surfaces)
    for (const int face : terminal.faces)
      if (terminal.is_fixed)
        grounded.push_back(domain_piece_at[mesh.faces[face].entities[0]]);
  for (std::size_t terminal = 0; terminal < terminal_surfaces.size(); ++terminal)
    if (std::count(grounded.begin(), grounded.end(), domain_piece_at[vertex_of(terminal)]) == 0)
      throw InputError(input.terminals[terminal].supply.drive.location,
                       input.terminals[terminal].description() +
                           " has nothing to count its voltage from: no terminal that the mesh connects it to has a "
                           "voltage of its own; give one 'Voltage = 0'");

  if (const int n_pieces = 1 + *std::max_element(domain_piece_at.begin(), domain_piece_at.end()); n_pieces > 1)
    log_warning("the mesh falls into " + std::to_string(n_pieces) +
                " pieces that share no node; no field passes between them");
}

void Boundaries::check_return_paths(const std::vector<int> &circuits) const
{
  // By Ampère's law no net current passes a piece of boundary that magnetic walls surround, or that lines a cavity.
  std::map<int, std::pair<int, std::size_t>> first_contact; // by circuit: the piece of wall, and the terminal
  for (std::size_t terminal = 0; terminal < terminal_surfaces.size(); ++terminal)
    for (const int face : terminal_surfaces[terminal].faces)
    {
      const int vertex = mesh.faces[face].entities[0];
      const int circuit = (circuits.empty() ? domain_piece_at : circuits)[vertex];
      const auto [wall, other] =
          first_contact.emplace(circuit, std::pair{wall_piece_at[vertex], terminal}).first->second;
      const TerminalInput &named = input.terminals[terminal];
      if (wall != wall_piece_at[vertex])
        throw InputError(input.location_of(Wall::Kind::magnetic).value_or(named.boundary.location),
                         "terminal '" + named.name + "' has no return path to " +
                             (other == terminal ? "its other part" : "terminal '" + input.terminals[other].name + "'") +
                             ": with the magnetic correction, terminals between which a current flows must lie on one "
                             "connected piece of "
                             "boundary that is not a magnetic wall. If the magnetic field does not matter, set "
                             "'Analysis/Magnetic correction = false'");
    }
}

void Boundaries::check_for_magnetic_step() const
{
  for (std::size_t terminal = 0; terminal < terminal_surfaces.size(); ++terminal)
    for (const int face : terminal_surfaces[terminal].faces)
      if (const TerminalInput &named = input.terminals[terminal];
          named.is_current_driven() &&
          domain_piece_at[mesh.faces[face].entities[0]] != domain_piece_at[vertex_of(terminal)])
        throw InputError(named.boundary.location,
                         named.description() +
                             " lies on pieces of the mesh that share no node, so its current has no return path");

  for (const int face : flux_parallel())
    for (const int entity : mesh.faces[face].entities)
      if (const int terminal = terminal_at[entity]; terminal >= 0 && input.terminals[terminal].is_current_driven())
        throw InputError(input.location_of(Wall::Kind::flux_parallel).value(),
                         input.terminals[terminal].description() + " touches a flux-parallel wall near " +
                             to_text(mesh.faces[face].centre) +
                             " m, which would short its induced voltage; make that wall insulating (the default), or "
                             "drive the terminal by its voltage alone");

  for (const TerminalInput &terminal : input.terminals)
    if (!input.applied_fields.empty() && terminal.is_current_driven())
      throw InputError(terminal.boundary.location,
                       "the voltage of " + terminal.description() +
                           " depends on the applied flux through its leads outside the domain; drive it by its voltage "
                           "alone, or model the field by a coil");
}

std::vector<Equipotential> Boundaries::terminals_and_flux_parallel_walls() const
{
  std::map<int, Equipotential> by_piece;
  for (const int face : flux_parallel())
    by_piece.emplace(wall_piece_at[mesh.faces[face].entities[0]], Equipotential{{}, false})
        .first->second.faces.push_back(face);
  for (const Equipotential &terminal : terminal_surfaces)
    for (const int face : terminal.faces)
      if (const auto wall = by_piece.find(wall_piece_at[mesh.faces[face].entities[0]]); wall != by_piece.end())
        wall->second.is_fixed = true;

  std::vector<Equipotential> surfaces = terminal_surfaces;
  for (const auto &wall : by_piece)
    surfaces.push_back(wall.second);
  return surfaces;
}

std::vector<Equipotential> Boundaries::grounded_walls() const
{
  std::vector<Equipotential> surfaces = terminals_and_flux_parallel_walls();
  std::set<int> grounded;
  const auto piece_of = [&](int face) { return wall_piece_at[mesh.faces[face].entities[0]]; };
  for (const Equipotential &surface : surfaces)
    for (const int face : surface.faces)
      if (surface.is_fixed)
        grounded.insert(piece_of(face));
  for (Equipotential &surface : surfaces)
    if (grounded.insert(piece_of(surface.faces[0])).second)
      surface.is_fixed = true;
  for (int vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    if (wall_piece_at[vertex] >= 0 && grounded.insert(wall_piece_at[vertex]).second)
      surfaces.push_back({{}, true, {vertex}});
  return surfaces;
}

std::vector<Equipotential> Boundaries::wall_pieces() const
{
  std::vector<Equipotential> pieces(1 + *std::max_element(wall_piece_at.begin(), wall_piece_at.end()), {{}, false});
  for (int face = 0; face < static_cast<int>(mesh.faces.size()); ++face)
    if (const int piece = wall_piece_at[mesh.faces[face].entity()]; piece >= 0)
      pieces[piece].faces.push_back(face);
  return pieces;
}

std::vector<bool> Boundaries::is_wall() const
{
  std::vector<bool> result(mesh.n_entities);
  std::transform(wall_piece_at.begin(), wall_piece_at.end(), result.begin(), [](int piece) { return piece >= 0; });
  return result;
}

std::vector<bool> Boundaries::is_mirror() const
{
  std::vector<int> faces = flux_parallel();
  faces.insert(faces.end(), magnetic().begin(), magnetic().end());
  return mesh.marked(faces);
}

std::vector<DirectedEdge> Boundaries::path_to(std::size_t terminal) const
{
  std::vector<int> costs(mesh.n_entities);
  std::transform(wall_piece_at.begin(), wall_piece_at.end(), costs.begin(),
                 [](int piece) { return std::min(piece, 0); });
  std::vector<int> grounded;
  for (int vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    if (terminal_at[vertex] >= 0 && terminal_surfaces[terminal_at[vertex]].is_fixed)
      grounded.push_back(vertex);

  const std::vector<DirectedEdge> steps = grow_forest(mesh, costs, grounded);
  std::vector<DirectedEdge> path;
  for (int vertex = vertex_of(terminal); steps[vertex].entity >= 0; vertex = steps[vertex].from)
    path.push_back(steps[vertex]);
  return path;
}
} // namespace heaviside
