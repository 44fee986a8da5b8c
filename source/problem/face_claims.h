#pragma once

#include "problem/problem_input.h"

namespace heaviside
{
/// The faces on which a wall's condition holds, in ascending order. Terminals and contacts take their faces away from a
/// surface admittance.
std::vector<int> faces_in_force(const WallInput &wall, const ProblemInput &input, const CoarseMesh &mesh);

/// The faces that have a condition other than an electrode's, each kind in ascending order.
struct FaceClaims
{
  /// Refuses a face that has two conditions which contradict each other.
  FaceClaims(const ProblemInput &input, const CoarseMesh &mesh);

  std::vector<int> flux_parallel;
  std::vector<int> magnetic;
  /// The outer faces on which the tangential A is free: the magnetic walls, the surface admittances, and the sheets of
  /// the ports.
  std::vector<int> free;
};
} // namespace heaviside
