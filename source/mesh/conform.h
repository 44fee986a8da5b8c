#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// Turns a mesh as a plugin describes it into one that a CoarseMesh can hold: of hexahedra of order 1 or 2, or of
/// tetrahedra and prisms. The log tells of each change.
MeshDescription conform(MeshDescription mesh);

/// Whether any cell of the description is a tetrahedron.
bool has_tetrahedra(const MeshDescription &mesh);

/// Splits every prism, hexahedron and pyramid into tetrahedra on its own nodes. Each quadrangle is cut through its
/// lowest node, so that neighbours agree.
MeshDescription split_into_tetrahedra(const MeshDescription &mesh);

/// Splits each tetrahedron into four hexahedra, one at each corner, and each triangle into three quadrangles. For a
/// tetrahedron of order 1 or 2, the hexahedra have exactly its shape. Checkpoints of version 1 rely on the order of the
/// cells and of their corners.
MeshDescription split_into_hexahedra(const MeshDescription &tetrahedra);

/// What `straighten` has done.
struct Straightening
{
  /// How many cells were inverted in part.
  int n_cells = 0;
  /// The centre of the first of these cells, in the mesh's length unit.
  Point position{};
  /// The largest relative change of any region's volume.
  double volume_change = 0;
};

/// A mesher curves cells by moving nodes onto the surfaces, which may turn a cell inside out in part. This moves the
/// nodes of those cells back towards the straight cell, as little as it takes.
Straightening straighten(MeshDescription &mesh);
} // namespace heaviside
