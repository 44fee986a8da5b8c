#pragma once

#include <heaviside/algebra/linear_solver.h>

namespace heaviside
{
/// A linear solver that supplies preconditioners, with which the core runs its own conjugate gradients.
///
/// The core asks `invert` for the preconditioner of a matrix in node unknowns, such as those of the electric step, and
/// `invert_curl` for that of the magnetic step. The matrices are real, symmetric and not scaled; for both steps they
/// are approximations of the lowest order. The InverseMatrix::solve of a preconditioner applies an approximate inverse,
/// which must be linear, symmetric and positive. The core calls each function on every rank.
///
/// This plugin divides each entry by the sum of the magnitudes in its matrix row:
///
/// \code
/// #include <heaviside/algebra/iterative_solver.h>
/// using namespace heaviside;
///
/// struct RowScaling : InverseMatrix
/// {
///   explicit RowScaling(const SparseMatrix &matrix)
///   {
///     const SparseMatrix::OwnedRows rows = matrix.owned_rows();
///     for (int row = 0; row < matrix.n_owned_rows(); ++row)
///     {
///       double sum = 0;
///       for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
///         sum += std::abs(rows.values[k]);
///       factors.push_back(1 / sum);
///     }
///   }
///   Vector solve(const Vector &residual) override { return Vector(residual).scale(factors); }
///   Vector::Part factors;
/// };
///
/// struct Jacobi : IterativeSolver
/// {
///   explicit Jacobi(Parameters &) {}
///   std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
///   {
///     return std::make_unique<RowScaling>(matrix);
///   }
///   std::unique_ptr<InverseMatrix> invert_curl(const SparseMatrix &matrix, const AuxiliarySpace &) override
///   {
///     return invert(matrix);
///   }
///   double tolerance() const override { return 1e-8; }
///   int most_iterations() const override { return 10000; }
/// };
/// HEAVISIDE_REGISTER(LinearSolver, Jacobi, "jacobi", "Conjugate gradients with a diagonal preconditioner.");
/// \endcode
class IterativeSolver : public LinearSolver
{
public:
  /// What an auxiliary-space preconditioner needs besides the matrix. Each member maps node unknowns to the edge
  /// unknowns of that matrix.
  struct AuxiliarySpace
  {
    /// The discrete gradient: it gives the edge unknowns of grad u for a nodal function u.
    SparseMatrix gradient;
    /// Entry d gives the edge unknowns of a nodal function times the unit vector along x, y or z.
    std::array<SparseMatrix, 3> interpolations;
  };

  /// Builds a preconditioner for the magnetic step's matrix Kν + M, as in equation (15) of the paper. The matrix may be
  /// singular on gradients. The preconditioner need not treat those: the core corrects them itself.
  virtual std::unique_ptr<InverseMatrix> invert_curl(const SparseMatrix &matrix, const AuxiliarySpace &nodes) = 0;

  /// The factor, such as 1e-8, by which a solve must reduce its error in the energy norm.
  virtual double tolerance() const = 0;
  /// How many iterations a solve may take before it fails.
  virtual int most_iterations() const = 0;

  /// A direct solver for the core to use beside the preconditioners, or null. If there is one, the core runs a
  /// multigrid of its own down to degree 1 and through the global refinements. It asks for preconditioners only for
  /// the coarsest level, and only if there is no finer one or that is too large to factorise.
  virtual LinearSolver *direct_solver() { return nullptr; }
  /// Whether that direct solver takes over a system on which the iteration stalls. If not, a stall fails the run.
  virtual bool falls_back() const { return false; }
};
} // namespace heaviside
