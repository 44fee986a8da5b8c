#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Makes the cells ever narrower towards the sharp, convex edges of the bodies, and leaves them as long as they are.
/// `layers` speaks of the cells of the input mesh. Returns false if its limit on the cells ended that early.
///
/// At a distance r from a right-angled edge, the current in a thin skin grows as r^(-1/3), until r is about the skin
/// depth. So a tenth of the loss may lie within a thousandth of the face.
bool grade_sharp_edges(CellComplex &complex, const Mesh::Layers &layers);
} // namespace heaviside
