#pragma once

#include "algebra/checked_solver.h"
#include "algebra/krylov.h"

namespace heaviside
{
/// Solves with a symmetric nodal matrix by conjugate gradients and multigrid.
///
/// In any one norm the air is nothing beside the copper, or a copper piece's tiny field nothing beside the air's. So
/// the unknowns come in contrast ranks, and what a contrast rank's residual still holds after a solve is solved for on
/// its own.
class NodalIteration : public InverseMatrix
{
public:
  /// `approximation` is real, and is what the multigrid is built from. `contrast_ranks` may be empty.
  NodalIteration(SparseMatrix system_matrix, const SparseMatrix &approximation, std::vector<int> unknown_contrast_ranks,
                 const std::string &name, CheckedSolver &solver);

  Vector solve(const Vector &right_hand_side) override { return improve(right_hand_side, {}); }

  /// From an approximate solution.
  Vector improve(const Vector &right_hand_side, Vector solution);

  /// One cycle, turned by the phases of the diagonal.
  Vector precondition(const Vector &residual) const;

  Vector turn(const Vector &vector) const;

private:
  /// With a unit diagonal.
  std::vector<double> norms_by_contrast_rank(const Vector &vector, int power) const;

  SparseMatrix matrix;
  CheckedSolver &solver;
  std::vector<int> contrast_ranks;
  int n_contrast_ranks;
  /// Of the diagonal d: √|d|, and if it is complex √(|d| / d).
  Vector::Part roots;
  std::vector<Complex> phases;
  std::unique_ptr<InverseMatrix> cycle;
  ConjugateGradients iteration;
};
} // namespace heaviside
