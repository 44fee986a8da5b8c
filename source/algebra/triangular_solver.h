#pragma once

#include "algebra/matrix_storage.h"

namespace heaviside
{
/// Solves with those matrix rows of a basis that are chosen, if they form a triangular matrix in some order. The
/// gradients of the nodal functions do so on the edges of a spanning tree.
///
/// The constructor finds the order by taking, again and again, a matrix row with only one unknown left. The ranks work
/// in *rounds*: each solves what it can, and then they exchange the new values. No rank gathers the matrix.
class TriangularSolver
{
public:
  /// `is_chosen` has one entry for each owned matrix row.
  TriangularSolver(SparseMatrix basis, const std::vector<bool> &is_chosen);

  /// Returns the x for which basis * x equals `vector` in the chosen matrix rows.
  Vector solve(const Vector &vector) const;

  /// Solves basisᵀ y = vector for the y that is zero outside the chosen matrix rows.
  Vector solve_transposed(const Vector &vector) const;

private:
  SparseMatrix matrix;
  /// For each round, this rank's matrix rows in the order of solving, each with the position of its pivot among the
  /// stored entries.
  std::vector<std::vector<std::pair<int, std::size_t>>> rounds;
};
} // namespace heaviside
