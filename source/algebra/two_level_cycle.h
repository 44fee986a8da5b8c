#pragma once

#include "algebra/checked_solver.h"

namespace heaviside
{
/// A preconditioner for a symmetric matrix A of high degree, real or complex:  S + T (Tᵀ A T)⁻¹ Tᵀ.
///
/// The columns of T are the fields of degree 1. Their matrix is small, and is factorised. That takes care of all that
/// reaches beyond a few cells: contrasts of the materials, thin gaps and waves. The smoother S, an incomplete
/// factorisation of A, has only the local rest to remove.
class TwoLevelCycle : public InverseMatrix
{
public:
  /// `coarse_basis` is T. A may be singular, but Tᵀ A T must not be. `name` is the system's name in messages.
  TwoLevelCycle(const SparseMatrix &matrix, SparseMatrix coarse_basis, const std::string &name, CheckedSolver &solver);

  Vector solve(const Vector &residual) override;

private:
  SparseMatrix basis;
  std::unique_ptr<InverseMatrix> coarse_inverse;
  std::unique_ptr<InverseMatrix> smoother;
};
} // namespace heaviside
