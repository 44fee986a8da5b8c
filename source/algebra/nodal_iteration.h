#pragma once

#include "algebra/checked_solver.h"
#include "algebra/krylov.h"

#include <variant>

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
  /// The preconditioner is either the plugin's multigrid, built from a real matrix like the system's, or a
  /// TwoLevelCycle with this coarse basis.
  struct Approximation
  {
    SparseMatrix matrix;
  };
  struct CoarseBasis
  {
    SparseMatrix basis;
  };
  using Preconditioning = std::variant<Approximation, CoarseBasis>;

  /// `unknown_contrast_ranks` has one entry for each owned unknown; if it is empty, all have the contrast rank 0.
  NodalIteration(SparseMatrix system_matrix, const Preconditioning &preconditioning,
                 std::vector<int> unknown_contrast_ranks, const std::string &name, CheckedSolver &solver);

  Vector solve(const Vector &right_hand_side) override { return improve(right_hand_side, {}); }

  /// Solves, starting from an approximate solution. If the iteration stalls, a factorisation takes over.
  Vector improve(const Vector &right_hand_side, Vector solution);

  /// Applies the TwoLevelCycle, or else P M P, where M is one multigrid cycle and P is `turn`. The real cycle so
  /// approximates the inverse of a complex matrix, and stays symmetric.
  Vector precondition(const Vector &residual) const;

  /// Multiplies each entry by its phase factor √(|d| / d). For a real matrix it changes nothing.
  Vector turn(const Vector &vector) const;

private:
  Vector iterate(const Vector &right_hand_side, Vector solution);

  /// The Euclidean norm of each contrast rank's entries, in the system scaled to a unit diagonal. `power` is 1 for a
  /// solution, whose entries are multiplied by `roots`, and -1 for a residual, whose entries are divided.
  std::vector<double> norms_by_contrast_rank(const Vector &vector, int power) const;

  SparseMatrix matrix;
  CheckedSolver &solver;
  std::vector<int> contrast_ranks;
  int n_contrast_ranks;
  /// For each owned diagonal entry d, `roots` holds √|d|. `cosines` and `sines` hold the real and the imaginary part
  /// of √(|d| / d), with Im d taken as positive.
  Vector::Part roots, cosines, sines;
  std::unique_ptr<InverseMatrix> cycle;
  bool has_two_levels;
  ConjugateGradients iteration;
  std::unique_ptr<InverseMatrix> factorisation;
};
} // namespace heaviside
