#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside::mesh_file
{
/// Turns the 8, 20 or 27 nodes of a hexahedron in Gmsh's order into those of a MeshDescription::Cell.
/// The seven nodes that a 20-node cell lacks are added to `positions`.
std::vector<int> from_gmsh_order(const std::vector<int> &nodes, std::vector<Point> &positions);
} // namespace heaviside::mesh_file
