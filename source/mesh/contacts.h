#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// The pairs of vertices that close the seams which a mesher has left half open: outer faces that coincide, and share
/// some of their vertices already. It warns of them.
std::vector<std::array<int, 2>> half_open_seams(const CoarseMesh &mesh, const std::string &file);

/// Refuses volumes that touch or overlap without sharing their nodes. The face between them would act as a wall.
void refuse_loose_contacts(const CoarseMesh &mesh, const std::string &file);
} // namespace heaviside
