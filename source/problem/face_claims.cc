#include "problem/face_claims.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
using Condition = WallInput::Condition;

/// The lists of faces on which a terminal or a port has contacts.
std::vector<GroupList> contacts_of(const TerminalInput &terminal)
{
  if (terminal.kind == TerminalInput::Kind::sheets)
    return {};
  return {terminal.boundary, terminal.outlet};
}
} // namespace

std::vector<int> faces_in_force(const WallInput &wall, const ProblemInput &input, const CoarseMesh &mesh)
{
  std::vector<int> faces = wall.faces(mesh);
  if (wall.condition != Condition::admittance)
    return faces;
  std::set<int> taken;
  for (const TerminalInput &terminal : input.terminals)
    for (const GroupList &contact : contacts_of(terminal))
      for (const int face : mesh.faces_of(contact))
        taken.insert(face);
  faces.erase(std::remove_if(faces.begin(), faces.end(), [&](int face) { return taken.count(face) > 0; }), faces.end());
  return faces;
}

FaceClaims::FaceClaims(const ProblemInput &input, const CoarseMesh &mesh)
{
  // Contacts and perfect conductors are all metal, so they may lie on a terminal and on each other.
  struct Claim
  {
    std::string name;
    bool is_metal;
    bool is_terminal;
  };
  std::map<int, Claim> claims;
  const auto claim = [&](const std::vector<int> &faces, const Location &location, const Claim &own)
  {
    for (const int face : faces)
      if (const auto [entry, is_new] = claims.emplace(face, own);
          !is_new && !(own.is_metal && entry->second.is_metal && !own.is_terminal))
        throw InputError(location, own.name + " and " + entry->second.name + " overlap at " +
                                       to_text(mesh.faces[face].centre) +
                                       " m; terminals must not touch, and a face takes one condition");
  };
  const auto append = [&](std::vector<int> &list, const std::vector<int> &faces)
  {
    std::copy_if(faces.begin(), faces.end(), std::back_inserter(list),
                 [&](int face) { return mesh.faces[face].is_outer(); });
  };

  for (const TerminalInput &terminal : input.terminals)
    for (const GroupList &contact : contacts_of(terminal))
      claim(mesh.faces_of(contact), contact.location, {terminal.title(), true, !terminal.is_lumped()});
  for (const WallInput &wall : input.walls)
  {
    const std::vector<int> faces = faces_in_force(wall, input, mesh);
    if (wall.condition != Condition::open)
      claim(faces, wall.boundary.location, {wall.description, wall.condition == Condition::perfect_conductor, false});
    if (wall.condition == Condition::flux_parallel || wall.condition == Condition::magnetic)
      append(wall.condition == Condition::magnetic ? magnetic : flux_parallel, faces);
    if (wall.condition == Condition::magnetic || wall.condition == Condition::admittance)
      append(free, faces);
  }
  for (const TerminalInput &port : input.terminals)
    if (port.kind == TerminalInput::Kind::sheets)
    {
      const std::vector<int> faces = mesh.faces_of(port.boundary);
      for (const int face : faces)
        if (const auto other = claims.find(face);
            other != claims.end() && !std::binary_search(magnetic.begin(), magnetic.end(), face))
          throw InputError(port.boundary.location, port.title() + " is shorted by " + other->second.name +
                                                       ", which has its face at " + to_text(mesh.faces[face].centre) +
                                                       " m too");
      append(free, faces);
    }
  std::sort(free.begin(), free.end());
}
} // namespace heaviside
