#pragma once

#include "sizes.h"

namespace heaviside::mesher
{
/// By piece: points along the axes of wires and holes that have only a few cells round them.
///
/// Gmsh puts no vertex into those. Each cell would have all its corners on the surface, and curving would make many
/// degenerate.
std::map<int, std::vector<gp_XYZ>> axis_points(const Model &model, const std::vector<Facet> &facets,
                                               const std::vector<Sample> &samples, const SizeField &sizes);
} // namespace heaviside::mesher
