#pragma once

#include "algebra/checked_solver.h"
#include "algebra/krylov.h"

namespace heaviside
{
/// Solves with a symmetric matrix of node unknowns, such as that of the electric step, by conjugate gradients with a
/// multigrid preconditioner.
///
/// No single norm can judge the residual: the air's is nothing beside the copper's, and the tiny field in a piece of
/// copper is nothing beside the air's. So each unknown has a *contrast rank*, the place of its material when the
/// materials are ordered by σ, then ε. After a solve, the residual of each contrast rank is measured on its own, and
/// those that are still too large are solved for again.
class NodalIteration : public InverseMatrix
{
public:
  struct Matrix
  {
    LinearMap product;
    /// The owned entries of the diagonal, or of an approximation's.
    Vector diagonal;
    /// Gives the entries, for a factorisation.
    std::function<SparseMatrix()> assemble;

    static Matrix stored(const SparseMatrix &matrix);
  };

  /// `unknown_contrast_ranks` has one entry for each owned unknown; if it is empty, all have the contrast rank 0.
  NodalIteration(Matrix system_matrix, std::unique_ptr<InverseMatrix> preconditioner,
                 std::vector<int> unknown_contrast_ranks, const std::string &name, CheckedSolver &solver);

  Vector solve(const Vector &right_hand_side) override { return improve(right_hand_side, {}); }

  /// Solves, starting from an approximate solution. If the iteration stalls, a factorisation takes over.
  Vector improve(const Vector &right_hand_side, Vector solution);

  InverseMatrix &preconditioner() const { return *cycle; }

private:
  Vector iterate(const Vector &right_hand_side, Vector solution);

  /// The Euclidean norm of each contrast rank's entries, in the system scaled to a unit diagonal. `power` is 1 for a
  /// solution, whose entries are multiplied by `roots`, and -1 for a residual, whose entries are divided.
  std::vector<double> norms_by_contrast_rank(const Vector &vector, int power) const;

  std::function<SparseMatrix()> assemble;
  CheckedSolver &solver;
  std::vector<int> contrast_ranks;
  int n_contrast_ranks;
  /// √|d| for each owned diagonal entry d.
  Vector::Part roots;
  std::unique_ptr<InverseMatrix> cycle;
  ConjugateGradients iteration;
  std::unique_ptr<InverseMatrix> factorisation;
};
} // namespace heaviside
