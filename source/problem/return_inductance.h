#pragma once

#include "problem/boundaries.h"

namespace heaviside
{
/// The planes on which an open wall ends, as a current that returns through space sees them.
struct ReturnPlanes
{
  ReturnPlanes(const CoarseMesh &mesh, const Boundaries &boundaries);

  /// Each plane's normal, and the sign of a source's image in it: 1 in a magnetic wall, and -1 in metal or in a
  /// flux-parallel wall.
  std::vector<std::pair<Point, double>> mirrors;
  /// The faces at infinity and in the planes of the sign -1. The current may end on these.
  std::vector<int> sinks;
  /// A point on a plane of another kind, which gives no image.
  std::optional<Point> on_other_plane;

  /// Whether there is an open wall, and the images are few, as they are in planes at right angles. Only then are the
  /// inductances Neumann's.
  bool has_images = false;
};

/// The faces at which a current that returns through space enters the conductors, and those at which it leaves. The
/// second list is empty for infinity.
std::array<std::vector<int>, 2> return_contacts(const ProblemInput &input, const CoarseMesh &mesh,
                                                const Boundaries &boundaries, std::size_t terminal);

/// The potential Σ q / (4π r) of even sources on such contacts, with their images.
std::function<double(const Point &)> potential_in_free_space(const CoarseMesh &mesh, const ReturnPlanes &planes,
                                                             const std::array<std::vector<int>, 2> &contacts);

/// What must be added to the inductances of the currents that return through space, in H, with a matrix row and a
/// column for each terminal. It is empty if no current returns so.
///
/// The magnetic energy of such currents gives Darwin's inductances, in which the vector potential has no divergence.
/// The partial inductances of circuit theory are Neumann's integrals, and larger by
///
///     -(μ0 / 8π) ∬ q_i(x) q_j(y) |x - y|
///
/// where q is the current per ampere that enters at a point of the contacts. It cancels round every closed loop.
/// Beside planes of symmetry, q_j includes its images.
std::vector<std::vector<double>> find_return_inductances(const ProblemInput &input, const CoarseMesh &mesh,
                                                         const Boundaries &boundaries);
} // namespace heaviside
