#pragma once

#include "algebra/index_map.h"

#include <heaviside/algebra/sparse_matrix.h>

#include <functional>

namespace heaviside
{
/// Compressed sparse rows.
struct SparseRows
{
  std::vector<std::size_t> starts = {0};
  std::vector<int> columns;
  /// The real part, and the imaginary one if there is any.
  std::vector<Vector::Part> values = {{}};

  int n_rows() const { return static_cast<int>(starts.size()) - 1; }

  /// Appends a real entry to the last row.
  void add(int column, double value)
  {
    columns.push_back(column);
    values[0].push_back(value);
  }

  void end_row() { starts.push_back(columns.size()); }

  void add_row(const std::vector<std::pair<int, double>> &entries)
  {
    for (const auto &[column, value] : entries)
      add(column, value);
    end_row();
  }

  /// Frees the entries that are exactly zero, such as those between perpendicular edges of a box.
  void drop_zeros();
};

/// Each rank keeps what its own cells contribute, ghost rows included; a product adds the shares up.
struct SparseMatrix::Storage
{
  IndexMap rows;
  IndexMap columns;
  /// With local indices.
  SparseRows entries;
  /// If so, `rows` and `columns` are the same, and only entries with column <= row are kept.
  bool is_symmetric = false;
  Vector::Part elimination_keys;
  /// If there is one, it stands in for the entries: y += A x, with local indices.
  std::function<void(const Vector::Part &x, Vector::Part &y)> add_product;
};

/// Calls add(thread, y), where each further thread has a y of its own, and sums those up.
void add_on_threads(int n_threads, Vector::Part &y, const std::function<void(int, Vector::Part &)> &add);

/// A real matrix from the rows that this rank owns, with global column indices.
SparseMatrix matrix_from_owned_rows(SparseRows rows, int n_owned_columns);

/// The rows of such a matrix at each local index of `wanted`, with global column indices.
SparseRows fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted);

/// The owned entries of the diagonal.
Vector diagonal(const SparseMatrix &matrix);

/// Multiplies each row and column by its own factor, in place unless the matrix is shared. For a symmetric matrix the
/// two sets of factors must be the same.
SparseMatrix scale(SparseMatrix matrix, const Vector::Part &rows, const Vector::Part &columns);

/// The largest magnitude in each owned row, and then in each owned column of the matrix whose rows are divided by that.
std::array<Vector::Part, 2> largest_entries(const SparseMatrix &matrix);
} // namespace heaviside
