#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Lays prisms under the surfaces of some bodies, in layers that thicken inwards, to resolve the skin effect. The
/// indices in `layers` are those of the cells and the entities of the input mesh.
///
/// Each body's cells shrink away from its surface, and a stack of prisms fills the gap under each triangle. Nothing
/// outside the body changes, so layers cannot collide. Where a cell would be crushed, the stacks there become
/// shallower.
void lay_prisms(CellComplex &complex, const CoarseMesh &input, const Mesh::Layers &layers);
} // namespace heaviside
