#pragma once

#include "algebra/checked_solver.h"

namespace heaviside
{
/// The plugin's preconditioner for a symmetric matrix of node unknowns, usually a cycle of algebraic multigrid.
///
/// The plugin takes only real matrices. Of a complex one, A = B + i C with positive B and C, it gets B + C. Its
/// cycle M is then applied as P M P, where P is `turn`. That approximates the inverse of A, and stays symmetric.
class AlgebraicCycle : public InverseMatrix
{
public:
  AlgebraicCycle(const SparseMatrix &matrix, IterativeSolver &plugin);

  Vector solve(const Vector &residual) override;

  /// Multiplies each entry by its phase factor √(|d| / d), where d is the diagonal of A. For a real A it changes
  /// nothing.
  Vector turn(const Vector &vector) const;

private:
  bool is_complex;
  /// The real and the imaginary parts of the phase factors.
  Vector::Part cosines, sines;
  std::unique_ptr<InverseMatrix> cycle;
};
} // namespace heaviside
