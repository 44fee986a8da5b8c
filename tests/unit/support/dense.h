#pragma once

#include <heaviside/algebra/sparse_matrix.h>

namespace heaviside::test
{
/// A small matrix that every rank holds whole.
class Dense
{
public:
  explicit Dense(const SparseMatrix &matrix);
  explicit Dense(const Vector &column);

  Dense operator*(const Dense &other) const;
  Dense operator-(const Dense &other) const;
  Dense inverse() const;
  double one_norm() const;

private:
  Dense(int n_rows, int n_columns);

  int n_rows;
  int n_columns;
  /// Column after column.
  std::vector<Complex> entries;
};
} // namespace heaviside::test
