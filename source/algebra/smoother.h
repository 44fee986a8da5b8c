#pragma once

#include "algebra/krylov.h"

namespace heaviside
{
/// Removes the part of an error that changes from cell to cell, as a multigrid needs. It takes a few steps of
/// Chebyshev's iteration of the fourth kind, with an incomplete factorisation S as the preconditioner. That iteration
/// needs only the largest eigenvalue of S A (J. Lottes, Numer. Linear Algebra Appl. 30, 2023, e2518).
class Smoother
{
public:
  struct Settings
  {
    int n_steps = 1;
    /// The least share by which S raises the diagonal.
    double shift = 0.05;
  };

  /// `matrix` multiplies with A, and S is made from `approximation`. Every rank must take part in each call.
  Smoother(LinearMap matrix, const SparseMatrix &approximation, const Settings &settings);

  /// An approximate solution of A x = b. The map from b to x is linear and symmetric.
  Vector solve(const Vector &right_hand_side) const;

  /// b - A x.
  Vector residual(const Vector &right_hand_side, const Vector &solution) const;

private:
  LinearMap matrix;
  std::unique_ptr<InverseMatrix> factorisation;
  int n_steps;
  double largest_eigenvalue = HUGE_VAL;
};
} // namespace heaviside
