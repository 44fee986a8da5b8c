#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Moves the nodes that a refinement has put on the boundaries onto the true surfaces. The nodes of a stack of prisms
/// move along, so that thin layers keep their thickness. A node goes only as far as its cells stay valid.
void snap_new_nodes(CellComplex &complex, const CoarseMesh &input, const Mesh::Projection &project);
} // namespace heaviside
