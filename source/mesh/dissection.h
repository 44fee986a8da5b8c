#pragma once

#include "mesh/mesh.h"

#include <cstdint>

namespace heaviside
{
/// A nested dissection of the cells, for the direct solver. On the coil it takes a fortieth of the time that METIS
/// needs for the graph of the matrix, and leaves less fill, because its cuts are planes wherever planes are good.
///
/// A cell's *path* says, bit by bit from the highest of `path_length`, on which side of each cut it lies.
constexpr int path_length = 46;

/// Of this rank's cells. Every rank must take part.
std::vector<std::uint64_t> dissect(const Mesh &mesh);

/// For an unknown whose cells have paths between these two: a number that sorts it after both halves that it joins.
double elimination_key(std::uint64_t lowest, std::uint64_t highest);
} // namespace heaviside
