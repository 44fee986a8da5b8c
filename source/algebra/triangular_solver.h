#pragma once

#include "algebra/matrix_storage.h"

namespace heaviside
{
/// Solves with chosen rows of a basis that are triangular in some order, as the gradients are on a spanning tree.
/// It finds that order by taking, again and again, a row with one unknown left. Nothing is gathered.
class TriangularSolver
{
public:
  TriangularSolver(SparseMatrix basis, const std::vector<bool> &is_chosen);

  /// The x for which basis * x equals the vector in the chosen rows.
  Vector solve(const Vector &vector) const;

private:
  SparseMatrix matrix;
  /// Rows with the entry that each is solved for; the ranks exchange their values after each round.
  std::vector<std::vector<std::pair<int, std::size_t>>> rounds;
};
} // namespace heaviside
