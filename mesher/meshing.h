#pragma once

#include "model.h"

namespace heaviside::mesher
{
/// Has Gmsh fill the model with curved tetrahedra, and writes them to the file "mesh.msh" in the input's length unit.
void make_mesh(const Model &model);
} // namespace heaviside::mesher
