#pragma once

#include "problem/boundaries.h"

#include <map>

namespace heaviside
{
/// The one way through a coil's region: round its hole, or from one end on a flux-parallel wall to the other.
struct WindingPath
{
  /// Refuses a region with no such way, or with several.
  WindingPath(const CoilInput &coil, const CoarseMesh &mesh, const Boundaries &boundaries);

  /// A function θ that rises by 1 along the way, at the corners of each coarse cell of the coil. In a closed coil θ has
  /// no single value, and each cell counts from a zero of its own.
  std::map<int, std::array<int, 8>> progress;
  /// The two ends of an open coil. A closed coil has none.
  std::vector<Equipotential> ends;
};
} // namespace heaviside
