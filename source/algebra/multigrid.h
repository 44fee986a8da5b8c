#pragma once

#include "algebra/checked_solver.h"
#include "algebra/smoother.h"

namespace heaviside
{
/// The inverse of a symmetric matrix among some of its unknowns, by a factorisation. The others are held at zero.
class PartialInverse : public InverseMatrix
{
public:
  /// `is_chosen` is 1 or 0 for each owned unknown. `name` is the system's name in messages.
  PartialInverse(const SparseMatrix &matrix, const Vector::Part &is_chosen, const std::string &name,
                 CheckedSolver &solver);

  Vector solve(const Vector &right_hand_side) override;

private:
  SparseMatrix basis;
  std::unique_ptr<InverseMatrix> inverse;
};

/// One V-cycle as a preconditioner for a symmetric matrix A, which may be complex, and singular.
///
/// Each *level* smooths, hands its residual to the next coarser one, and smooths again. The coarser matrices are
/// Galerkin products Tᵀ A T, where the *prolongation* T holds the coarser level's fields. No smoother copes with flat
/// cells, so each level factorises the matrix of their unknowns, its *patch*, and adds that solution to the coarser
/// one. The coarsest level, the *bottom*, is not smoothed: its inverse is the caller's.
class Multigrid : public InverseMatrix
{
public:
  /// Describes a level above the bottom.
  struct Coarsening
  {
    SparseMatrix prolongation;
    /// 1 or 0 for each owned unknown. The patch's matrix must not be singular.
    Vector::Part is_in_patch;
    Smoother::Settings smoothing;
  };

  /// Returns the bottom's inverse, given its matrix.
  using BottomFactory = std::function<std::unique_ptr<InverseMatrix>(const SparseMatrix &)>;

  /// `matrix` multiplies with A. All else is built from `approximation`, which is not kept. Without any coarsening,
  /// the cycle is the bottom's inverse.
  Multigrid(LinearMap matrix, SparseMatrix approximation, std::vector<Coarsening> coarsenings,
            const BottomFactory &make_bottom, const std::string &name, CheckedSolver &solver);

  Vector solve(const Vector &residual) override { return cycle(0, residual); }

  /// The bottom's inverse, or null.
  InverseMatrix *bottom_inverse() const { return bottom.get(); }

private:
  struct Level
  {
    Smoother smoother;
    std::unique_ptr<InverseMatrix> patch;
    SparseMatrix prolongation;
  };

  Vector cycle(std::size_t index, const Vector &right_hand_side);

  std::vector<Level> levels;
  /// Null if a level has no coarser fields.
  std::unique_ptr<InverseMatrix> bottom;
};
} // namespace heaviside
