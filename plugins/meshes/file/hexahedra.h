#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside::mesh_file
{
/// Makes a MeshDescription proper of one as it was read: there the cells have 8, 20 or 27 nodes, or 4 or 10 if they are
/// tetrahedra, in Gmsh's order, and a triangle is a face whose last node is -1.
MeshDescription to_hexahedra(MeshDescription mesh);

/// Refuses a cell of that kind, such as "prisms", which has a node at this position.
[[noreturn]] void refuse_cell_type(const Location &location, const std::string &kind, const Point &position);
} // namespace heaviside::mesh_file
