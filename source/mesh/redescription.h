#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// The vertices of a face, as a MeshDescription lists them.
CornerNumbers corners_of(const CoarseMesh::Face &face);

/// Describes some cells of a coarse mesh again, in metres, so that they can be changed into another. The first nodes
/// are the mesh's vertices. All groups are kept, in their order, with those members that are left.
MeshDescription redescribe(const CoarseMesh &mesh, const std::vector<bool> &is_kept);
} // namespace heaviside
