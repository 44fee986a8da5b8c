#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// Turns a mesh as a plugin describes it into one that a CoarseMesh can hold: of hexahedra of order 1 or 2, or of
/// tetrahedra and prisms. The log tells of each change.
MeshDescription conform(MeshDescription mesh);

bool has_tetrahedra(const MeshDescription &mesh);

/// Splits every prism, hexahedron and pyramid into tetrahedra on its own nodes. Each quadrangle is cut through its
/// lowest node, so that neighbours agree.
MeshDescription split_into_tetrahedra(const MeshDescription &mesh);

/// Splits each tetrahedron into four hexahedra, one at each corner, and each triangle into three quadrangles. Up to
/// order 2 their maps hold the tetrahedron's exactly. Checkpoints of version 1 rely on the order of cells and corners.
MeshDescription split_into_hexahedra(const MeshDescription &tetrahedra);

/// What `straighten` has done.
struct Straightening
{
  int n_cells = 0;
  /// The centre of the first of them, in the mesh's unit.
  Point position{};
  /// By how much the volume of a region has changed at the most, relatively.
  double volume_change = 0;
};

/// A mesher curves cells by moving nodes onto the surfaces, which may turn a cell inside out in part. This moves the
/// nodes of those cells back towards the straight cell, as little as it takes.
Straightening straighten(MeshDescription &mesh);
} // namespace heaviside
