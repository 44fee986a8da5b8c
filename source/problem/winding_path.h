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

  /// By coarse cell of the coil, at its corners: a function θ that rises by 1 along the way. In a closed coil it has
  /// no single value, and each cell counts from a zero of its own.
  std::map<int, std::array<int, 8>> progress;
  /// None if it is closed.
  std::vector<Equipotential> ends;
};
} // namespace heaviside
