#pragma once

#include <heaviside/algebra/linear_solver.h>

#include <functional>

namespace heaviside
{
/// Thrown on every rank by conjugate gradients that do not reach their tolerance.
class Stalled : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// Preconditioned conjugate gradients for a symmetric matrix. The products are taken without conjugation, so that a
/// complex symmetric matrix can be solved too (the method COCG).
struct ConjugateGradients
{
  using Map = std::function<Vector(const Vector &)>;

  Map matrix;
  Map preconditioner;
  int most_iterations = 0;
  /// The name of the system, for messages.
  std::string name;

  struct Result
  {
    Vector solution;
    int iterations = 0;
    /// The residual relative to the right-hand side, in the preconditioner's norm. It is computed from the solution,
    /// not taken from the recurrence.
    double residual = 0;
  };

  /// The size of a residual in the preconditioner's norm.
  double size(const Vector &residual) const;

  /// Iterates from zero until the relative residual is below `tolerance`, and throws Stalled if that fails. If
  /// `tighten` is given, it then gets the solution and returns a factor for the tolerance; the iteration goes on
  /// towards that tighter tolerance for at most as many iterations again.
  Result solve(const Vector &right_hand_side, double tolerance,
               const std::function<double(const Vector &solution)> &tighten = {}) const;
};

/// Applies a real preconditioner to the real and to the imaginary part of a vector.
Vector apply_to_parts(InverseMatrix &preconditioner, const Vector &vector);
} // namespace heaviside
