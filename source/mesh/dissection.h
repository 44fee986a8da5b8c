#pragma once

#include "mesh/coarse_mesh.h"

#include <cstdint>

namespace heaviside
{
/// A nested dissection of the cells, for the direct solver. On the coil it takes a fortieth of the time that METIS
/// needs for the graph of the matrix, and leaves less fill, because its cuts are planes wherever planes are good.
///
/// A cell's *path* says, bit by bit from the highest of `path_length`, on which side of each cut it lies.
constexpr int path_length = 46;

/// A coarse cell's path, and the number of its bits that are used.
using CoarsePath = std::pair<std::uint64_t, int>;

/// `counts` has the number of cells in each coarse cell.
std::vector<CoarsePath> dissect(const CoarseMesh &mesh, std::vector<int> counts);

/// Takes each cell's place along a Hilbert curve as its path: every bit of that place halves a box by a plane. This is
/// much quicker than `dissect` and leaves more fill, which suits a mesh that is only checked.
std::vector<CoarsePath> dissect_roughly(const CoarseMesh &mesh);

/// For an unknown whose cells have paths between these two: a number that sorts it after both halves that it joins.
double elimination_key(std::uint64_t lowest, std::uint64_t highest);
} // namespace heaviside
