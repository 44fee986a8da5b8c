#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Makes the cells ever narrower towards the sharp, convex edges of the bodies, and keeps their length along those
/// edges. The indices in `layers` are those of the input mesh's cells. Returns false if the limit on the cells ended
/// the grading early.
///
/// At a distance r from a right-angled edge, the current in a thin skin grows as r^(-1/3), until r is about the skin
/// depth. So a tenth of the loss may lie within a thousandth of the face.
bool grade_sharp_edges(CellComplex &complex, const Mesh::Layers &layers);
} // namespace heaviside
