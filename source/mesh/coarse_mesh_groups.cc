// Finds the regions and boundaries of a CoarseMesh by the names or numbers that the input gives them.

#include "mesh/coarse_mesh.h"

#include "base/text.h"
#include "mesh/face_measures.h"
#include "mesh/open_space.h"

#include <heaviside/base/log.h>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <functional>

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
    if (group.number >= 0)
      valid.push_back(label(group));
  }
  std::stable_partition(valid.begin(), valid.end(), [](const std::string &one) { return !to_number(one); });
  // Abaqus and Nastran ignore case, and CAD programs change it.
  const auto has_it = [&](const auto &group) { return boost::iequals(label(group), name); };
  if (std::count_if(groups.begin(), groups.end(), has_it) == 1)
    return *std::find_if(groups.begin(), groups.end(), has_it);
  throw InputError(location, "the mesh has no " + kind + " '" + name + "'; " + suggest(name, valid));
}

const MeshDescription::Group<int> *with_number(const Groups &groups, int number)
{
  const auto found =
      std::find_if(groups.begin(), groups.end(), [&](const auto &group) { return group.number == number; });
  return found == groups.end() ? nullptr : &*found;
}

std::vector<int> members_of(const Groups &groups, const std::string &kind, const GroupList &list,
                            const std::function<bool(int number)> &may_be_empty)
{
  std::vector<int> members;
  for (const std::string &name : list.names)
  {
    const auto &group = find_group(groups, kind, name, list.location);
    if (group.members.empty() && !may_be_empty(group.number))
      throw InputError(list.location, "the mesh's " + kind + " '" + name + "' is empty");
    members.insert(members.end(), group.members.begin(), group.members.end());
  }
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}
} // namespace

std::vector<int> CoarseMesh::cells_of(const GroupList &list, bool may_be_left_out) const
{
  return members_of(regions, "region", list,
                    [&](int number)
                    {
                      const bool is_left_out = with_number(boundaries, solid_marker(number)) != nullptr;
                      if (is_left_out && !may_be_left_out)
                        throw InputError(list.location, "the region '" + label(*with_number(regions, number)) +
                                                            "' lies behind a wall that leaves it out of the mesh");
                      return is_left_out;
                    });
}

std::vector<int> CoarseMesh::faces_of(const GroupList &list) const
{
  const auto has_rim = [&](int number) { return with_number(boundaries, rim_markers(number)[0]) != nullptr; };
  for (const std::string &name : list.names)
    if (const std::vector<int> members = members_of(boundaries, "boundary", {{name}, list.location}, has_rim);
        !members.empty() && members.front() < 0)
      throw InputError(list.location,
                       "boundary '" + name +
                           "' has a face that belongs to no cell; is its volume missing from the mesh file?");
  return members_of(boundaries, "boundary", list, has_rim);
}

std::vector<int> CoarseMesh::faces_laid_bare(const std::optional<GroupList> &list) const
{
  std::vector<int> bare;
  const auto add = [&](const MeshDescription::Group<int> &region)
  {
    if (const auto *marker = with_number(boundaries, solid_marker(region.number)))
      bare.insert(bare.end(), marker->members.begin(), marker->members.end());
  };
  if (!list)
    std::for_each(regions.begin(), regions.end(), add);
  for (const std::string &name : list ? list->names : std::vector<std::string>())
    add(find_group(regions, "region", name, list->location));
  return bare;
}

std::vector<int> CoarseMesh::rim_of(const GroupList &list) const
{
  std::vector<int> rim;
  for (const std::string &name : list.names)
  {
    const auto [first, second] = rim_markers(find_group(boundaries, "boundary", name, list.location).number);
    if (with_number(boundaries, first) == nullptr || with_number(boundaries, second) == nullptr)
      continue;
    const std::vector<int> on_wall = closure_of(*this, with_number(boundaries, first)->members);
    const std::vector<int> on_solid = closure_of(*this, with_number(boundaries, second)->members);
    std::set_intersection(on_wall.begin(), on_wall.end(), on_solid.begin(), on_solid.end(), std::back_inserter(rim));
  }
  return rim;
}

std::vector<int> CoarseMesh::faces_at_infinity() const
{
  return open_space ? with_number(boundaries, open_space->boundary)->members : std::vector<int>();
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
      if (group.name.empty() && group.number >= 0)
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
