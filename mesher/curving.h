#pragma once

#include "facets.h"

namespace heaviside::mesher
{
/// Makes Gmsh's straight tetrahedra of second order, and bends them to the faces. `face_tags` has Gmsh's tags, by face
/// number.
void curve_cells(const Model &model, const std::vector<Facet> &facets, const std::map<int, int> &face_tags);
} // namespace heaviside::mesher
