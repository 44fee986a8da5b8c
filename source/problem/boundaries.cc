#include "problem/boundaries.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
const std::string without_magnetic_step =
    "If the magnetic field does not matter, set 'Analysis/Magnetic correction = false'";

/// Refuses an inner terminal that is all there is to drive the model. It would only shift the potential, and its user
/// most likely means a voltage across a cut.
void refuse_lone_terminal(const ProblemInput &input, const CoarseMesh &mesh)
{
  if (input.terminals.size() != 1 || input.terminals[0].is_lumped() || mesh.open_space || !input.coils.empty() ||
      !input.sources.empty() || !input.applied_fields.empty())
    return;
  const TerminalInput &named = input.terminals[0];
  for (const int face : mesh.faces_of(named.boundary))
    if (!mesh.faces[face].is_outer())
      throw InputError(named.boundary.location,
                       named.title() + " lies inside the domain, and its current has nowhere to go; add a second "
                                       "terminal or an 'open' wall. To drive a closed conductor across a cut, make it "
                                       "a port 'Through' these faces, in 'subsection Ports'");
}
} // namespace

Boundaries::Boundaries(const ProblemInput &input, const CoarseMesh &mesh, const Media &media, bool has_magnetic_step)
  : claims(input, mesh)
  , electrodes(input, mesh, media)
  , input(input)
  , mesh(mesh)
  , domain_piece_at(domain_pieces(mesh))
  , through_space(input.terminals.size(), false)
{
  refuse_lone_terminal(input, mesh);
  find_wall_pieces();
  refuse_missing_ground();
  if (has_magnetic_step)
    find_returns();
}

void Boundaries::find_wall_pieces()
{
  DisjointSets sets(mesh.n_entities);
  std::vector<bool> is_on_wall(mesh.n_entities, false);
  const auto join = [&](int entity, int other)
  {
    sets.unite(entity, other);
    is_on_wall[entity] = is_on_wall[other] = true;
  };
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
    if (const CoarseMesh::Face &face = mesh.faces[index];
        is_electrode(face.entity()) ||
        (face.is_outer() && !std::binary_search(claims.free.begin(), claims.free.end(), index)))
      for (const int entity : face.entities)
        join(entity, face.entities[0]);
  for (const CoarseMesh::Edge &edge : mesh.edges)
    for (const int vertex : edge.vertices)
      if (is_electrode(vertex))
        join(vertex, is_electrode(edge.entity) ? edge.entity : vertex);

  std::map<int, int> numbers;
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    wall_piece_at.push_back(is_on_wall[entity] ? numbers.emplace(sets.find(entity), numbers.size()).first->second : -1);
}

void Boundaries::find_returns()
{
  std::vector<Equipotential> &surfaces = electrodes.surfaces;
  const std::vector<bool> is_bare = mesh.marked(mesh.faces_laid_bare());
  const auto is_inner = [&](int terminal)
  {
    const std::vector<int> &faces = surfaces[terminal].faces;
    return std::any_of(faces.begin(), faces.end(),
                       [&](int face) { return !mesh.faces[face].is_outer() || is_bare[mesh.faces[face].entity()]; });
  };
  // The ground is infinity, or else a terminal with a voltage; one on the outer boundary if there is such a one.
  bool has_inner_terminal = false;
  for (int terminal = 0; terminal < electrodes.n_terminals; ++terminal)
  {
    has_inner_terminal = has_inner_terminal || is_inner(terminal);
    if (surfaces[terminal].is_fixed && (ground < 0 || (is_inner(ground) && !is_inner(terminal))))
      ground = terminal;
  }
  if (electrodes.infinity >= 0 && surfaces[electrodes.infinity].is_fixed)
    ground = electrodes.infinity;

  // Without inner terminals, separate wall pieces mean magnetic walls or cavities, which no current may pass.
  for (int terminal = 0; terminal < electrodes.n_terminals; ++terminal)
    if ((has_inner_terminal || mesh.open_space) && piece_of(terminal) != piece_of(ground))
    {
      through_space[terminal] = true;
      surfaces[terminal].is_fixed = false;
    }
  for (std::size_t port = electrodes.n_terminals; port < input.terminals.size(); ++port)
    through_space[port] = input.terminals[port].kind == TerminalInput::Kind::contacts;
}

bool Boundaries::is_current_driven(std::size_t terminal) const
{
  const TerminalInput &named = input.terminals[terminal];
  return named.has_given_current() || through_space[terminal] || (named.is_lumped() && !is_cut(terminal));
}

std::vector<int> Boundaries::electrodes_of(std::size_t terminal) const
{
  const Electrodes::Ends &ends = electrodes.ends[terminal];
  std::vector<int> all = ends.minus;
  if (!ends.is_cut())
    all.push_back(ends.plus);
  return all;
}

void Boundaries::refuse_missing_ground() const
{
  std::set<int> grounded;
  for (const Equipotential &surface : electrodes.surfaces)
    for (const int entity : surface.entities)
      if (surface.is_fixed)
        grounded.insert(domain_piece_at[entity]);
  for (int terminal = 0; terminal < electrodes.n_terminals; ++terminal)
  {
    const TerminalInput &named = input.terminals[terminal];
    if (terminal == electrodes.infinity && named.has_given_current())
      throw InputError(named.boundary.location,
                       named.description() + " goes on to infinity with the open wall, so it must be the ground");
    if (grounded.count(domain_piece_at[electrodes.vertices[terminal]]) == 0)
      throw InputError(named.supply.drive.location,
                       named.description() +
                           " has nothing to count its voltage from: no terminal that the mesh connects it to has a "
                           "voltage of its own; give one 'Voltage = 0'");
  }

  if (const int n_pieces = 1 + *std::max_element(domain_piece_at.begin(), domain_piece_at.end()); n_pieces > 1)
    log_warning("the mesh falls into " + std::to_string(n_pieces) +
                " pieces that share no node; no field passes between them");
}

void Boundaries::check_return_paths(const std::vector<int> &circuits) const
{
  // By Ampère's law no net current passes a piece of boundary that magnetic walls surround, or that lines a cavity.
  std::map<int, std::pair<int, int>> first_contact; // by circuit: the piece of wall, and the terminal
  for (int terminal = 0; terminal < electrodes.n_terminals; ++terminal)
    for (const int entity : through_space[terminal] ? std::vector<int>() : electrodes.surfaces[terminal].entities)
    {
      const int circuit = (circuits.empty() ? domain_piece_at : circuits)[entity];
      const auto [wall, other] =
          first_contact.emplace(circuit, std::pair{wall_piece_at[entity], terminal}).first->second;
      const TerminalInput &named = input.terminals[terminal];
      if (wall != wall_piece_at[entity])
        throw InputError(input.location_of(WallInput::Condition::magnetic).value_or(named.boundary.location),
                         "terminal '" + named.name + "' has no return path to " +
                             (other == terminal ? "its other part" : "terminal '" + input.terminals[other].name + "'") +
                             ": with the magnetic correction, terminals between which a current flows must lie on one "
                             "connected piece of boundary that is not a magnetic wall. " +
                             without_magnetic_step);
    }
}

void Boundaries::refuse_split_electrode(std::size_t terminal, int electrode) const
{
  const TerminalInput &named = input.terminals[terminal];
  for (const int entity : electrodes.surfaces[electrode].entities)
    if (domain_piece_at[entity] != domain_piece_at[electrodes.vertices[electrodes.ends[terminal].plus]])
      throw InputError(named.boundary.location,
                       named.description() +
                           " lies on pieces of the mesh that share no node, so its current has no return path");
    else if ((named.is_lumped() || through_space[terminal]) && wall_piece_at[entity] != piece_of(electrode))
      throw InputError(named.boundary.location,
                       named.title() +
                           " has a contact in several separate pieces, and the current between them has no path; give "
                           "each piece its own. " +
                           without_magnetic_step);
}

std::optional<Point> Boundaries::on_flux_parallel_wall(int electrode) const
{
  for (const int face : flux_parallel())
    for (const int entity : mesh.faces[face].entities)
      if (electrodes.electrode_at[entity] == electrode)
        return mesh.faces[face].centre;
  return std::nullopt;
}

void Boundaries::check_for_magnetic_step() const
{
  for (std::size_t terminal = 0; terminal < input.terminals.size(); ++terminal)
  {
    const TerminalInput &named = input.terminals[terminal];
    if (!is_current_driven(terminal))
      continue;
    for (const int electrode : electrodes_of(terminal))
    {
      refuse_split_electrode(terminal, electrode);
      if (const std::optional<Point> position = on_flux_parallel_wall(electrode);
          position && !electrodes.surfaces[electrode].is_fixed)
        throw InputError(
            input.location_of(WallInput::Condition::flux_parallel).value(),
            named.description() + " touches a flux-parallel wall near " + to_text(*position) +
                " m, which would short its induced voltage; make that wall insulating (the default)" +
                (named.is_lumped() || through_space[terminal] ? "" : ", or drive the terminal by its voltage alone"));
    }
    if (!input.applied_fields.empty() && named.kind != TerminalInput::Kind::sheets)
      throw InputError(
          named.boundary.location,
          "the voltage of " + named.description() +
              " depends on the applied flux through its leads outside the domain; " +
              (through_space[terminal] ? "use a port 'Through' a sheet" : "drive it by its voltage alone") +
              ", or model the field by a coil");
  }
}

std::vector<Equipotential> Boundaries::electrodes_and_flux_parallel_walls() const
{
  std::map<int, Equipotential> by_piece;
  for (const int face : flux_parallel())
    by_piece.emplace(wall_piece_at[mesh.faces[face].entities[0]], Equipotential{{}, false})
        .first->second.faces.push_back(face);

  std::vector<Equipotential> surfaces;
  for (int electrode = 0; electrode < static_cast<int>(electrodes.surfaces.size()); ++electrode)
  {
    const Equipotential &surface = electrodes.surfaces[electrode];
    const bool is_terminal = electrode < electrodes.n_terminals;
    for (const int entity : surface.entities)
      if (const auto wall = by_piece.find(wall_piece_at[entity]); wall != by_piece.end())
        wall->second.is_fixed = wall->second.is_fixed || surface.is_fixed || (is_terminal && !through_space[electrode]);
    // A perfect conductor has the same ψ as a flux-parallel wall that it touches.
    if (is_terminal || !on_flux_parallel_wall(electrode))
      surfaces.push_back(surface);
    else
    {
      Equipotential &wall = by_piece.at(piece_of(electrode));
      wall.faces.insert(wall.faces.end(), surface.faces.begin(), surface.faces.end());
      wall.entities.insert(wall.entities.end(), surface.entities.begin(), surface.entities.end());
    }
  }
  for (const auto &wall : by_piece)
    surfaces.push_back(wall.second);
  return surfaces;
}

std::vector<Equipotential> Boundaries::grounded_walls() const
{
  std::vector<Equipotential> surfaces = electrodes_and_flux_parallel_walls();
  const auto pieces_of = [&](const Equipotential &surface)
  {
    std::vector<int> pieces;
    for (const int face : surface.faces)
      pieces.push_back(wall_piece_at[mesh.faces[face].entities[0]]);
    for (const int entity : surface.entities)
      pieces.push_back(wall_piece_at[entity]);
    return pieces;
  };
  std::set<int> grounded;
  for (const Equipotential &surface : surfaces)
    for (const int piece : surface.is_fixed ? pieces_of(surface) : std::vector<int>())
      grounded.insert(piece);
  for (Equipotential &surface : surfaces)
    if (grounded.insert(pieces_of(surface)[0]).second)
      surface.is_fixed = true;
  for (int vertex = 0; vertex < mesh.n_vertices(); ++vertex)
    if (wall_piece_at[vertex] >= 0 && grounded.insert(wall_piece_at[vertex]).second)
      surfaces.push_back({{}, true, {vertex}});
  return surfaces;
}

std::vector<Equipotential> Boundaries::wall_pieces() const
{
  std::vector<Equipotential> pieces(1 + *std::max_element(wall_piece_at.begin(), wall_piece_at.end()), {{}, false});
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    if (wall_piece_at[entity] >= 0)
      pieces[wall_piece_at[entity]].entities.push_back(entity);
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
    if (is_electrode(vertex) && electrodes.surfaces[electrodes.electrode_at[vertex]].is_fixed)
      grounded.push_back(vertex);

  const std::vector<DirectedEdge> steps = grow_forest(mesh, costs, grounded);
  std::vector<DirectedEdge> path;
  for (int vertex = electrodes.vertices[terminal]; steps[vertex].entity >= 0; vertex = steps[vertex].from)
    path.push_back(steps[vertex]);
  return path;
}
} // namespace heaviside
