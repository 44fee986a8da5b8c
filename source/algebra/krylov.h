#pragma once

#include <heaviside/algebra/linear_solver.h>

#include <functional>

namespace heaviside
{
/// Preconditioned conjugate gradients, without conjugation for a complex symmetric matrix (COCG).
struct ConjugateGradients
{
  using Map = std::function<Vector(const Vector &)>;

  Map matrix;
  Map preconditioner;
  int most_iterations = 0;
  /// For messages.
  std::string name;

  struct Result
  {
    Vector solution;
    int iterations = 0;
    /// Recomputed from the solution, and relative, in the preconditioner's norm.
    double residual = 0;
  };

  /// Throws unless it converges. It then asks `tighten`, if there is one, for a factor on the tolerance, and goes on
  /// towards that for at most as many iterations again.
  Result solve(const Vector &right_hand_side, double tolerance,
               const std::function<double(const Vector &solution)> &tighten = {}) const;
};

/// A real preconditioner on each part of a vector.
Vector apply_to_parts(InverseMatrix &preconditioner, const Vector &vector);
} // namespace heaviside
