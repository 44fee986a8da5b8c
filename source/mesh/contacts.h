#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// A *half-open seam* is two outer faces that coincide but share only some of their vertices, which a mesher may leave.
/// This warns of such seams, and returns the pairs of vertices that must be merged to close them.
std::vector<std::array<int, 2>> half_open_seams(const CoarseMesh &mesh, const std::string &file);

/// Refuses volumes that touch or overlap without sharing their nodes. The face between them would act as a wall.
void refuse_loose_contacts(const CoarseMesh &mesh, const std::string &file);

/// A *pinch* is a vertex at which two cells of a chosen set meet, though no chain of common faces round that vertex
/// joins them within the set. `find_pinch` returns the first one; `is_chosen` has an entry for each cell.
struct Pinch
{
  std::array<int, 2> cells;
  Point position;
};
std::optional<Pinch> find_pinch(const CoarseMesh &mesh, const std::vector<bool> &is_chosen);
} // namespace heaviside
