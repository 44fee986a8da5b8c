#pragma once

#include "problem/boundaries.h"

namespace heaviside
{
/// The faces at which a current that returns through space enters the conductors, and those at which it leaves. The
/// second list is empty for infinity.
std::array<std::vector<int>, 2> return_contacts(const ProblemInput &input, const CoarseMesh &mesh,
                                                const Boundaries &boundaries, std::size_t terminal);

/// What must be added to the inductances of the currents that return through space, in H, with a matrix row and a
/// column for each terminal. It is empty if no current returns so.
///
/// The magnetic energy of such currents gives Darwin's inductances, in which the vector potential has no divergence.
/// The partial inductances of circuit theory are Neumann's integrals, and larger by
///
///     -(μ0 / 8π) ∬ q_i(x) q_j(y) |x - y|
///
/// where q is the current per ampere that enters at a point of the contacts. It cancels round every closed loop.
std::vector<std::vector<double>> find_return_inductances(const ProblemInput &input, const CoarseMesh &mesh,
                                                         const Boundaries &boundaries);
} // namespace heaviside
