#pragma once

#include "model.h"

namespace heaviside::mesher
{
/// A region or a boundary of the mesh. The members of a region are numbers of solids, those of a boundary numbers of
/// faces.
struct Group
{
  int number;
  std::string name;
  std::set<int> members;
};

/// The mesh's regions: one for each solid, with the solid's number; one for the air; and one for all repetitions of a
/// part together.
std::vector<Group> regions_of(const Model &model);

/// The mesh's boundaries: one for each face, with the face's number; those that the input defines; 'outer' for the
/// remaining outer faces; and the surface of each region, under the region's name.
std::vector<Group> boundaries_of(const Model &model);
} // namespace heaviside::mesher
