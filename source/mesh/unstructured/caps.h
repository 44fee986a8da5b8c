#pragma once

#include "mesh/unstructured/layer_directions.h"

namespace heaviside
{
/// A *cap* is a curved tetrahedron with two faces on one smooth surface. Its Jacobian all but vanishes along their
/// common edge, so it cannot shrink to make room for prisms. This splits the opposite edge of each cap under the faces
/// that get layers, and moves the new vertex away from the surface. Returns whether there were any caps.
bool split_caps(CellComplex &complex, const LayerDirections &directions);
} // namespace heaviside
