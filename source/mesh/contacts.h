#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// The pairs of vertices that close the seams which a mesher has left half open: outer faces that coincide, and share
/// some of their vertices already. It warns of them.
std::vector<std::array<int, 2>> half_open_seams(const CoarseMesh &mesh, const std::string &file);

/// Refuses volumes that touch or overlap without sharing their nodes. The face between them would act as a wall.
void refuse_loose_contacts(const CoarseMesh &mesh, const std::string &file);

/// Two of the chosen cells that meet at a vertex, but cannot reach each other there through the faces of chosen cells.
struct Pinch
{
  std::array<int, 2> cells;
  Point position;
};
std::optional<Pinch> find_pinch(const CoarseMesh &mesh, const std::vector<bool> &is_chosen);
} // namespace heaviside
