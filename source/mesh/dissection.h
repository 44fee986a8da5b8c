#pragma once

#include "mesh/coarse_mesh.h"

#include <cstdint>

namespace heaviside
{
/// A nested dissection cuts the cells in two, each half in two again, and so on. The direct solver eliminates the
/// unknowns within both halves before those on the cut between them, which keeps the factorisation sparse. On the
/// planar coil, dissecting the cells takes a fortieth of the time that METIS needs for the graph of the matrix. It also
/// leaves less fill, because it cuts along planes wherever planes are good.
///
/// A cell's *path* is a number of `path_length` bits. From the highest bit down, they say on which side of each cut the
/// cell lies.
constexpr int path_length = 46;

/// A coarse cell's path, and the number of its bits that are used.
using CoarsePath = std::pair<std::uint64_t, int>;

/// The path of each coarse cell. `counts` says into how many cells each is refined, so that the halves are balanced.
std::vector<CoarsePath> dissect(const CoarseMesh &mesh, std::vector<int> counts);

/// Takes each cell's place along a Hilbert curve as its path: every bit of that place halves a box by a plane. This is
/// much quicker than `dissect` and leaves more fill, which suits a mesh that is only checked.
std::vector<CoarsePath> dissect_roughly(const CoarseMesh &mesh);

/// A number by which to sort an unknown for elimination, from the lowest and the highest path of the cells that it
/// touches. An unknown on a cut sorts after all those within the two halves.
double elimination_key(std::uint64_t lowest, std::uint64_t highest);
} // namespace heaviside
