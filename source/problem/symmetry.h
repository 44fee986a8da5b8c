#pragma once

#include "problem/boundaries.h"
#include "problem/media.h"

namespace heaviside
{
/// For each entity of the coarse mesh, the piece of touching conductors that it lies in, or -1. A terminal joins what
/// it touches.
std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries);

/// The faces of the flux-parallel walls that reach no terminal.
std::vector<int> free_walls(const CoarseMesh &mesh, const Boundaries &boundaries);

/// The electric step takes a flux-parallel wall for an insulator, but a plane of symmetry that current crosses is an
/// equipotential. This refuses such a plane if the conductors of all driven terminals lead to it and nowhere else. It
/// warns if one of them leads there, or if the electric field of a terminal or a charge would have to end on it.
void check_planes_of_symmetry(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                              const Boundaries &boundaries);
} // namespace heaviside
