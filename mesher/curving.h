#pragma once

#include "facets.h"

namespace heaviside::mesher
{
/// Raises Gmsh's straight tetrahedra to the second order, and bends them to fit the model's faces. `face_tags` maps the
/// number of each face to Gmsh's tag for it.
void curve_cells(const Model &model, const std::vector<Facet> &facets, const std::map<int, int> &face_tags);
} // namespace heaviside::mesher
