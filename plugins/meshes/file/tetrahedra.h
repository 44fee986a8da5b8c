#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside::mesh_file
{
/// Splits each tetrahedron of 4 or 10 nodes into four hexahedra, one at each corner, and each triangle into three
/// quadrangles. Their maps hold the tetrahedron's exactly, curved or not.
MeshDescription split_tetrahedra(const MeshDescription &tetrahedra);
} // namespace heaviside::mesh_file
