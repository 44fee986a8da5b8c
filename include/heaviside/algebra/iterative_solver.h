#pragma once

#include <heaviside/algebra/linear_solver.h>

namespace heaviside
{
/// A solver that gives the core preconditioners for its conjugate gradients. Their matrices are real and symmetric,
/// unscaled, and of the lowest order. Each preconditioner must be linear, symmetric and positive.
///
/// `invert` is asked for one of a nodal matrix.
class IterativeSolver : public LinearSolver
{
public:
  /// From node unknowns to the matrix's edge unknowns.
  struct AuxiliarySpace
  {
    SparseMatrix gradient;
    /// Of a nodal function times the unit vector along x, y or z.
    std::array<SparseMatrix, 3> interpolations;
  };

  /// For Kν + M, which may be singular on gradients. Those are the core's to correct.
  virtual std::unique_ptr<InverseMatrix> invert_curl(const SparseMatrix &matrix, const AuxiliarySpace &nodes) = 0;

  /// By which a solve reduces its error, in the energy norm.
  virtual double tolerance() const = 0;
  virtual int most_iterations() const = 0;
};
} // namespace heaviside
