#pragma once

#include <heaviside/algebra/sparse_matrix.h>
#include <heaviside/parameters/plugin.h>

#include <memory>

namespace heaviside
{
/// Solves with one matrix, any number of times. Every rank takes part.
class InverseMatrix
{
public:
  virtual ~InverseMatrix() = default;

  /// A plugin's is given as many parts as its matrix has.
  virtual Vector solve(const Vector &right_hand_side) = 0;

  /// The same with the transpose. Only needed of a matrix that is not symmetric, for its condition number.
  virtual Vector solve_transposed(const Vector & /*right_hand_side*/)
  {
    throw std::runtime_error("this linear solver cannot solve with a transpose");
  }

  /// An estimate in the 1-norm, for the matrix as it is solved or as it was given. The core provides it.
  virtual double condition_number(bool /*is_scaled*/ = true)
  {
    throw std::logic_error("only the core estimates condition numbers");
  }

  /// What the last solve took; 0 for a direct method.
  virtual int iterations() const { return 0; }

  /// How many numbers the factors hold; 0 if there are none.
  virtual double factor_entries() const { return 0; }
};

/// What a mesh will ask of the solver.
struct Workload
{
  /// Of the largest system.
  double unknowns = 0;
  /// With each matrix.
  double solves = 1;
  bool is_complex = false;
  bool has_magnetic_step = false;
  /// How many fit into the domain at the highest frequency of a harmonic run.
  double wavelengths = 0;
  /// As for condition numbers.
  bool needs_factors = false;
  /// The share of the cells that are tetrahedra or prisms more than five times as long as thick.
  double share_of_flat_cells = 0;
};

/// The plugins of `subsection Linear solver`.
///
/// The core scales each matrix beforehand, a symmetric one to a unit diagonal, and checks every solution's residual.
class LinearSolver : public Plugin
{
public:
  static constexpr const char *family = "linear solver";

  /// For each mesh: the solver that takes it.
  virtual LinearSolver &choose(const Workload & /*workload*/) { return *this; }

  /// A matrix that is real and symmetric is meant to be positive definite. On failure, throw on every rank.
  virtual std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) = 0;
};
} // namespace heaviside
