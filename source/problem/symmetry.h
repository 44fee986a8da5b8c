#pragma once

#include "problem/boundaries.h"
#include "problem/media.h"

namespace heaviside
{
/// By entity of the coarse mesh: the piece of touching conductors that it lies in, or -1. A terminal joins what it
/// touches.
std::vector<int> conductor_pieces(const CoarseMesh &mesh, const Media &media, const Boundaries &boundaries);

/// The first step takes a flux-parallel wall for an insulator, but a plane of symmetry that current crosses is an
/// equipotential. Refuses such a plane if the conductors of all driven terminals lead to it and nowhere else. Warns of
/// it if one leads there, or if a terminal drives nothing but displacement current.
void check_planes_of_symmetry(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                              const Boundaries &boundaries);
} // namespace heaviside
