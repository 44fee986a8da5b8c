#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// Returns the mesh without the solids whose surfaces these boundaries are. Refuses inner faces that bound no solid.
///
/// The solid behind a boundary is the region of the same name, if there is one. Otherwise the boundary must cut the
/// mesh into pieces: the one with the most outer faces by area stays, the pieces next to it are solids, those within
/// them stay, and so on.
///
/// A boundary may so lose faces, as the end of a wire on the outer wall does. `CoarseMesh::rim_of` then gives the edges
/// round them.
CoarseMesh hollow_out(const CoarseMesh &mesh, const std::vector<GroupList> &surfaces);
} // namespace heaviside
