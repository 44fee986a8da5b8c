#pragma once

#include "sizes.h"

namespace heaviside::mesher
{
/// Points on the axes of wires and holes that have only a few cells round them, for Gmsh to take as vertices. The key
/// is the index in `Model::pieces` of the piece that holds the points.
///
/// By itself Gmsh puts no vertex inside such a wire or hole. Each cell would have all its corners on the surface, and
/// curving would make many of them degenerate.
std::map<int, std::vector<gp_XYZ>> axis_points(const Model &model, const std::vector<Facet> &facets,
                                               const std::vector<Sample> &samples, const SizeField &sizes);
} // namespace heaviside::mesher
