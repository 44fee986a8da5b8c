#include "problem/electrodes.h"

#include "base/disjoint_sets.h"
#include "mesh/face_measures.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <utility>

namespace heaviside
{
namespace
{
using Kind = TerminalInput::Kind;

/// The metal, as it grows together from its parts.
class Pieces
{
public:
  explicit Pieces(const CoarseMesh &mesh)
    : sets(mesh.n_entities)
    , is_metal(mesh.n_entities, false)
  {
  }

  /// Makes these entities part of one piece.
  void add(const std::vector<int> &entities)
  {
    for (const int entity : entities)
    {
      sets.unite(entity, entities[0]);
      is_metal[entity] = true;
    }
  }

  /// For each entity, the one that stands for its piece, or -1.
  std::vector<int> list()
  {
    std::vector<int> pieces(is_metal.size());
    for (int entity = 0; entity < static_cast<int>(pieces.size()); ++entity)
      pieces[entity] = is_metal[entity] ? sets.find(entity) : -1;
    return pieces;
  }

private:
  DisjointSets sets;
  std::vector<bool> is_metal;
};

void refuse_touching_terminals(const ProblemInput &input, const CoarseMesh &mesh)
{
  std::vector<const TerminalInput *> terminal_at(mesh.n_entities, nullptr);
  for (const TerminalInput &terminal : input.terminals)
    for (const int entity : terminal.is_lumped() ? std::vector<int>() : entities_of_contact(mesh, terminal.boundary))
      if (const TerminalInput *other = std::exchange(terminal_at[entity], &terminal); other != nullptr)
        throw InputError(terminal.boundary.location, "terminals '" + terminal.name + "' and '" + other->name +
                                                         "' touch near " + to_text(mesh.vertices.at(entity)) +
                                                         " m; leave a gap between them, or make them one terminal");
}

/// The terminals, the contacts, the perfect conductors and infinity.
Pieces given_metal(const ProblemInput &input, const CoarseMesh &mesh)
{
  Pieces pieces(mesh);
  for (const TerminalInput &terminal : input.terminals)
  {
    if (terminal.kind != Kind::sheets)
      pieces.add(entities_of_contact(mesh, terminal.boundary));
    if (terminal.kind == Kind::contacts)
      pieces.add(entities_of_contact(mesh, terminal.outlet));
  }
  for (const WallInput &wall : input.walls)
    if (wall.condition == WallInput::Condition::perfect_conductor)
      for (const int face : wall.faces(mesh))
        pieces.add(mesh.faces[face].entities);
  pieces.add(closure_of(mesh, mesh.faces_at_infinity()));
  return pieces;
}

/// One entity of each terminal that has a given voltage, and of infinity if that is the ground.
std::vector<int> grounded_entities(const ProblemInput &input, const CoarseMesh &mesh)
{
  std::vector<int> grounded;
  for (const TerminalInput &terminal : input.terminals)
    if (!terminal.is_lumped() && !terminal.has_given_current())
      grounded.push_back(entities_of_contact(mesh, terminal.boundary)[0]);
  if (mesh.open_space && input.is_infinity_grounded)
    grounded.push_back(closure_of(mesh, mesh.faces_at_infinity())[0]);
  return grounded;
}

void check_contacts(const TerminalInput &port, const Electrodes::Ends &ends, const std::vector<int> &vertices,
                    const std::vector<int> &conductor_at)
{
  if (ends.plus == ends.minus[0])
    throw InputError(port.boundary.location, port.title() + " is shorted: its contacts touch each other, or lie on "
                                                            "one terminal or one perfectly conducting wall");
  if (conductor_at[vertices[ends.plus]] != conductor_at[vertices[ends.minus[0]]])
    throw InputError(port.boundary.location, "no conductor joins the contacts of " + port.title() +
                                                 "; to drive a gap, put a sheet across it and set 'Through'");
}
} // namespace

std::vector<int> entities_of_contact(const CoarseMesh &mesh, const GroupList &contact)
{
  std::vector<int> entities = closure_of(mesh, mesh.faces_of(contact));
  const std::vector<int> rim = mesh.rim_of(contact);
  entities.insert(entities.end(), rim.begin(), rim.end());
  std::sort(entities.begin(), entities.end());
  entities.erase(std::unique(entities.begin(), entities.end()), entities.end());
  if (entities.empty())
    throw InputError(contact.location, contact.names.empty() ? "this contact names no boundary"
                                                             : "this contact lies on a solid that a wall leaves out, "
                                                               "and does not reach that solid's surface");
  return entities;
}

Electrodes::Electrodes(const ProblemInput &input, const CoarseMesh &mesh, const Media &media)
  : electrode_at(mesh.n_entities, -1)
  , ends(input.terminals.size())
{
  refuse_touching_terminals(input, mesh);
  Pieces growing = given_metal(input, mesh);
  const Metal metal{growing.list(), grounded_entities(input, mesh)};
  for (std::size_t index = 0; index < ends.size(); ++index)
    if (input.terminals[index].kind == Kind::sheets)
    {
      ends[index].sheets = find_sheets(input.terminals[index], mesh, media, metal);
      for (const PortSheets::Gap &gap : ends[index].sheets.gaps)
        for (const std::vector<int> *end : {&gap.plus_end, &gap.minus_end})
          growing.add(*end);
    }

  const std::vector<int> piece_at = growing.list();
  std::map<int, int> numbers;
  const auto number = [&](int entity) { return numbers.emplace(piece_at[entity], numbers.size()).first->second; };
  for (; n_terminals < static_cast<int>(ends.size()) && !input.terminals[n_terminals].is_lumped(); ++n_terminals)
    if (const TerminalInput &terminal = input.terminals[n_terminals];
        (ends[n_terminals].plus = number(entities_of_contact(mesh, terminal.boundary)[0])) != n_terminals)
      throw InputError(terminal.boundary.location,
                       "terminals '" + terminal.name + "' and '" + input.terminals[ends[n_terminals].plus].name +
                           "' are shorted by a perfectly conducting wall, by a port's contact, or at infinity");
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    electrode_at[entity] = piece_at[entity] < 0 ? -1 : number(entity);

  surfaces.assign(numbers.size(), {{}, false});
  for (int entity = 0; entity < mesh.n_entities; ++entity)
    if (const int face = mesh.face_index[entity]; electrode_at[entity] >= 0)
      (face >= 0 ? surfaces[electrode_at[entity]].faces : surfaces[electrode_at[entity]].entities)
          .push_back(face >= 0 ? face : entity);
  for (const Equipotential &surface : surfaces)
    vertices.push_back(surface.entities[0]);
  for (const int entity : metal.grounded)
    surfaces[electrode_at[entity]].is_fixed = true;
  if (mesh.open_space)
    infinity = electrode_at[closure_of(mesh, mesh.faces_at_infinity())[0]];

  const std::vector<int> conductor_at = conductors(mesh, media, media.first_insulating_rank);
  for (std::size_t index = n_terminals; index < ends.size(); ++index)
  {
    const TerminalInput &port = input.terminals[index];
    Ends &own = ends[index];
    if (port.kind == Kind::contacts)
    {
      own.plus = electrode_at[entities_of_contact(mesh, port.boundary)[0]];
      own.minus = {electrode_at[entities_of_contact(mesh, port.outlet)[0]]};
      check_contacts(port, own, vertices, conductor_at);
    }
    for (const PortSheets::Gap &gap : own.sheets.gaps)
    {
      own.plus = electrode_at[own.sheets.gaps[0].plus_end[0]];
      own.minus.push_back(electrode_at[gap.minus_end[0]]);
    }
  }
}

std::vector<int> Electrodes::conductors(const CoarseMesh &mesh, const Media &media, int n_contrast_ranks) const
{
  std::vector<int> pieces(electrode_at.size());
  std::transform(electrode_at.begin(), electrode_at.end(), pieces.begin(),
                 [&](int electrode) { return electrode < 0 ? -1 : vertices[electrode]; });
  return conductors_up_to_rank(mesh, media, pieces, n_contrast_ranks);
}
} // namespace heaviside
