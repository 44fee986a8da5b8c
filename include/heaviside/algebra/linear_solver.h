#pragma once

#include <heaviside/algebra/sparse_matrix.h>
#include <heaviside/parameters/plugin.h>

#include <memory>

namespace heaviside
{
/// Solves A x = b with one matrix A, for any number of right-hand sides b. It usually holds a factorisation of A.
///
/// A LinearSolver returns one to the core, and a gauge gets one from MagneticSystem::invert. Every rank must take part
/// in a solve, and in `condition_number`.
///
/// \code
/// double relative_residual(const SparseMatrix &matrix, InverseMatrix &inverse, const Vector &b)
/// {
///   return norm(b - matrix * inverse.solve(b)) / norm(b);
/// }
/// \endcode
class InverseMatrix
{
public:
  virtual ~InverseMatrix() = default;

  /// Returns x. The core gives a plugin's inverse a real b (one part) if A is real, and a complex b (two parts) if A is
  /// complex. The core's own inverses take any b.
  virtual Vector solve(const Vector &right_hand_side) = 0;

  /// Solves Aᵀ x = b. The core needs it only to estimate the condition number of a matrix that is not symmetric.
  virtual Vector solve_transposed(const Vector & /*right_hand_side*/)
  {
    throw std::runtime_error("this linear solver cannot solve with a transpose");
  }

  /// Estimates the condition number in the 1-norm: of A as the core has scaled it or, without `is_scaled`, as it was
  /// assembled. The core's inverses provide it when the solver is direct; a plugin need not override it.
  virtual double condition_number(bool /*is_scaled*/ = true)
  {
    throw std::logic_error("only the core estimates condition numbers");
  }

  /// How many iterations the last solve took; 0 for a direct method.
  virtual int iterations() const { return 0; }

  /// How many numbers the factorisation holds, for the log; 0 if there is no factorisation.
  virtual double factor_entries() const { return 0; }
};

/// What the run is going to ask of the linear solver on one mesh, so that LinearSolver::choose can pick a method.
struct Workload
{
  /// About how many unknowns the largest system has, on all ranks together.
  double unknowns = 0;
  /// About how many right-hand sides are solved with each matrix.
  double solves = 1;
  /// Whether the matrices are complex, as they are for phasors above 0 Hz.
  bool is_complex = false;
  /// Whether the run takes the magnetic step. If not, all matrices are in node unknowns.
  bool has_magnetic_step = false;
  /// How many wavelengths fit into the domain at the highest phasor frequency; 0 without phasors or a magnetic step.
  double wavelengths = 0;
  /// Whether only a factorisation will do, as for the condition numbers of `--compare-gauges`.
  bool needs_factors = false;
  /// The share of the cells, from 0 to 1, that are more than ten times as long as thick.
  double share_of_flat_cells = 0;
  /// The polynomial degree of the fields.
  int degree = 1;
  /// Whether the cells are hexahedra. If not, they are tetrahedra and prisms.
  bool has_hexahedra = true;
  /// Whether the core's multigrid can coarsen the mesh, as it can after global refinements of hexahedra.
  bool can_coarsen = false;
  /// Whether the gauge is the plain tree gauge, or there is none. Another may not work with an iterative solver.
  bool has_plain_gauge = true;
};

/// The plugin family of `subsection Linear solver`: a method that solves the run's linear systems.
///
/// The core scales each matrix before it hands it over: a symmetric one to a unit diagonal, another to a largest entry
/// of 1 in each matrix row and column. It checks each solution, and fails the run if the relative residual stays above
/// 1e-7 for another reason than rounding. To supply only preconditioners, derive from IterativeSolver. The core calls
/// each function on every rank.
///
/// This plugin logs the size of each matrix, and leaves the work to the built-in direct solver:
///
/// \code
/// #include <heaviside/algebra/linear_solver.h>
/// #include <heaviside/base/log.h>
/// using namespace heaviside;
///
/// struct LoggingSolver : LinearSolver
/// {
///   explicit LoggingSolver(Parameters &parameters) : direct(create_plugin(family, "direct", parameters)) {}
///   std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
///   {
///     log_note("Factorising " + std::to_string(matrix.n_rows()) + " unknowns");
///     return dynamic_cast<LinearSolver &>(*direct).invert(matrix);
///   }
///   std::unique_ptr<Plugin> direct;
/// };
/// HEAVISIDE_REGISTER(LinearSolver, LoggingSolver, "logging", "The direct solver, with a line in the log.");
/// \endcode
class LinearSolver : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "linear solver";

  /// Returns the solver that is to do this work: this one, or another that it owns. The core asks for each new mesh.
  virtual LinearSolver &choose(const Workload & /*workload*/) { return *this; }

  /// Prepares to solve with a square matrix, as by factorising it. A real, symmetric matrix may be taken to be positive
  /// definite. If it fails, throw on every rank.
  virtual std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) = 0;
};
} // namespace heaviside
