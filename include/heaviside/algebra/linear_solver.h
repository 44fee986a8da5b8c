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

  /// What the last solve took; 0 for a direct method.
  virtual int iterations() const { return 0; }

  /// How many numbers the factors hold; 0 if there are none.
  virtual double factor_entries() const { return 0; }
};

/// The plugins of `subsection Linear solver`.
///
/// The core scales each matrix to a unit diagonal beforehand, and checks the residual of every solution.
class LinearSolver : public Plugin
{
public:
  static constexpr const char *family = "linear solver";

  /// A matrix that is real and symmetric is meant to be positive definite. On failure, throw on every rank.
  virtual std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) = 0;
};
} // namespace heaviside
