#include "groups.h"

#include <algorithm>

namespace heaviside::mesher
{
namespace
{
Group *find(std::vector<Group> &groups, const std::string &name)
{
  const auto found = std::find_if(groups.begin(), groups.end(), [&](const Group &group) { return group.name == name; });
  return found != groups.end() ? &*found : nullptr;
}

void add(std::vector<Group> &groups, const std::string &name, const std::set<int> &members)
{
  groups.push_back({static_cast<int>(groups.size()) + 1, name, members});
}
} // namespace

std::vector<Group> regions_of(const Model &model)
{
  std::vector<Group> groups;
  for (int solid = 1; solid <= model.n_solids(); ++solid)
    add(groups, model.name_of(solid), {solid});
  // Solids join a region of the same name. So a solid that is called 'air' is one region with the air round it.
  const auto join = [&](const std::string &name, int solid)
  {
    if (Group *group = find(groups, name))
      group->members.insert(solid);
    else
      add(groups, name, {solid});
  };
  if (model.pieces.back().solid == model.air())
    join("air", model.air());
  for (int solid = 1; solid <= model.n_solids(); ++solid)
    join(model.solids[solid - 1].part, solid);
  return groups;
}

std::vector<Group> boundaries_of(const Model &model)
{
  std::vector<Group> groups;
  std::set<int> outer;
  for (int face = 1; face <= model.n_faces(); ++face)
  {
    add(groups, "", model.parts_of(face));
    if (model.sides(face).size() == 1)
      outer.insert(face);
  }
  for (const Request::Boundary &boundary : model.request.boundaries)
  {
    add(groups, boundary.name, model.faces_at(boundary));
    for (const int face : groups.back().members)
      outer.erase(face);
  }
  for (int face = 1; face <= model.n_faces(); ++face)
    for (const auto *names : {&model.request.terminal_boundaries, &model.request.wall_boundaries})
      if (std::count(names->begin(), names->end(), std::to_string(face)) > 0)
        outer.erase(face);
  if (find(groups, "outer") == nullptr)
    add(groups, "outer", outer);

  for (const Group &region : regions_of(model))
  {
    std::set<int> surface;
    for (int face = 1; face <= model.n_faces(); ++face)
      if (const std::vector<int> &sides = model.sides(face);
          std::count_if(sides.begin(), sides.end(), [&](int solid) { return region.members.count(solid) > 0; }) == 1)
        surface.insert(face);
    if (region.members.count(model.air()) == 0 && find(groups, region.name) == nullptr)
      add(groups, region.name, surface);
  }
  return groups;
}
} // namespace heaviside::mesher
