// Finds the regions and boundaries of a CoarseMesh by the names or numbers that the input gives them.

#include "mesh/coarse_mesh.h"

#include "base/text.h"

#include <heaviside/base/log.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>

namespace heaviside
{
namespace
{
using Groups = CoarseMesh::Groups;

std::string label(const MeshDescription::Group<int> &group)
{
  return group.name.empty() ? std::to_string(group.number) : tidy(group.name);
}

const MeshDescription::Group<int> &find_group(const Groups &groups, const std::string &kind, const std::string &name,
                                              const Location &location)
{
  for (const auto &group : groups)
    if (label(group) == name)
      return group;
  std::vector<std::string> valid;
  for (const auto &group : groups)
  {
    if (std::to_string(group.number) == name)
      return group;
    valid.push_back(label(group));
  }
  std::stable_partition(valid.begin(), valid.end(), [](const std::string &one) { return !to_number(one); });
  // Abaqus and Nastran ignore case, and CAD programs change it.
  const auto has_it = [&](const auto &group) { return boost::iequals(label(group), name); };
  if (std::count_if(groups.begin(), groups.end(), has_it) == 1)
    return *std::find_if(groups.begin(), groups.end(), has_it);
  throw InputError(location, "the mesh has no " + kind + " '" + name + "'; " + suggest(name, valid));
}

std::vector<int> members_of(const Groups &groups, const std::string &kind, const GroupList &list)
{
  std::vector<int> members;
  for (const std::string &name : list.names)
  {
    const auto &group = find_group(groups, kind, name, list.location);
    if (group.members.empty())
      throw InputError(list.location, "the mesh's " + kind + " '" + name + "' is empty");
    members.insert(members.end(), group.members.begin(), group.members.end());
  }
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}
} // namespace

std::vector<int> CoarseMesh::cells_of(const GroupList &list) const
{
  return members_of(regions, "region", list);
}

std::vector<int> CoarseMesh::faces_of(const GroupList &list) const
{
  for (const std::string &name : list.names)
    if (members_of(boundaries, "boundary", {{name}, list.location}).front() < 0)
      throw InputError(list.location,
                       "boundary '" + name +
                           "' has a face that belongs to no cell; is its volume missing from the mesh file?");
  return members_of(boundaries, "boundary", list);
}

std::vector<int> CoarseMesh::outer_faces_of(const GroupList &list) const
{
  for (const std::string &name : list.names)
    for (const int face : faces_of({{name}, list.location}))
      if (!faces[face].is_outer())
        throw InputError(list.location, "boundary '" + name + "' lies inside the domain at " +
                                            to_text(faces[face].centre) +
                                            " m; terminals and walls must be outer faces");
  return members_of(boundaries, "boundary", list);
}

std::string CoarseMesh::list_groups() const
{
  const auto list = [](const Groups &groups)
  {
    std::vector<std::string> names;
    for (const auto &group : groups)
      if (!group.name.empty())
        names.push_back(label(group) + " (" + std::to_string(group.number) + ")");
    for (const auto &group : groups)
      if (group.name.empty())
        names.push_back(label(group) + (group.number == 0 ? " (in no group)" : ""));
    return names.empty() ? "none" : list_some(names);
  };
  return "Regions: " + list(regions) + ". Boundaries: " + list(boundaries);
}

std::string CoarseMesh::region_name(int cell) const
{
  for (const auto &region : regions)
    if (region.number == cells[cell].region)
      return label(region);
  return {};
}
} // namespace heaviside
