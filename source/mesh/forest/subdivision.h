#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// A coarse mesh in which each hexahedron is cut into `divisions`³ cells of the same shape and in the same groups.
CoarseMesh subdivide(const CoarseMesh &mesh, int divisions);
} // namespace heaviside
