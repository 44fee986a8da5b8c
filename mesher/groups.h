#pragma once

#include "model.h"

namespace heaviside::mesher
{
/// The regions or the boundaries of the mesh. Their members are the numbers of solids, or of faces.
struct Group
{
  int number;
  std::string name;
  std::set<int> members;
};

/// Each solid under its own number, the air, and the repetitions of each part together.
std::vector<Group> regions_of(const Model &model);

/// Each face under its own number, the input's boundaries, the other outer faces as 'outer', and each region's surface.
std::vector<Group> boundaries_of(const Model &model);
} // namespace heaviside::mesher
