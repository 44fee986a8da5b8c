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

/// The product of a matrix with a vector.
using LinearMap = std::function<Vector(const Vector &)>;

/// Preconditioned conjugate gradients for a symmetric matrix. The products are taken without conjugation, so that a
/// complex symmetric matrix can be solved too (the method COCG).
struct ConjugateGradients
{
  LinearMap matrix;
  LinearMap preconditioner;
  int most_iterations = 0;
  /// The name of the system, for messages.
  std::string name;
  /// On a singular matrix, the residual rises again once it is down to the rounding errors of the right-hand side.
  /// `iterate` then returns its best iterate, whose residual is above the tolerance.
  bool is_singular = false;

  struct Result
  {
    Vector solution;
    int iterations = 0;
    /// The `size` of the right-hand side, and that of the residual relative to it.
    double initial_size = 0;
    double residual = 0;
    /// The product of the solution with the right-hand side.
    Complex energy = 0;
  };

  /// The size of a residual in the preconditioner's norm.
  double size(const Vector &residual) const;

  /// Iterates from zero until the recurrence's relative residual is below `tolerance`, and throws Stalled if that
  /// fails. That residual goes on falling when the true one has stalled, so the caller must check the true one.
  Result iterate(Vector right_hand_side, double tolerance) const;

  /// Iterates, and checks the true residual.
  Result solve(const Vector &right_hand_side, double tolerance) const;
};

/// Applies a real preconditioner to the real and to the imaginary part of a vector.
Vector apply_to_parts(InverseMatrix &preconditioner, const Vector &vector);
} // namespace heaviside
