#pragma once

#include "algebra/index_map.h"

#include <heaviside/algebra/sparse_matrix.h>

#include <functional>

namespace heaviside
{
/// A matrix in compressed rows: the entries of matrix row i are those from starts[i] up to starts[i + 1] in `columns`
/// and `values`.
struct SparseRows
{
  std::vector<std::size_t> starts = {0};
  std::vector<int> columns;
  /// The entries' real parts, followed by their imaginary parts if the matrix is complex.
  std::vector<Vector::Part> values = {{}};

  int n_rows() const { return static_cast<int>(starts.size()) - 1; }

  /// Appends a real entry to the matrix row that the next `end_row` closes.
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

  /// Adds to an entry of the open matrix row, which must be short, or appends the entry.
  void accumulate(int column, double value);
  /// Removes the entries of the open matrix row that are smaller than this.
  void drop_below(double size);

  /// Joins ranges of matrix rows, and frees each as soon as it is copied.
  static SparseRows concatenate(std::vector<SparseRows> ranges);
  /// Makes real matrix rows on this rank's threads. fill(row, rows) must add the entries of one matrix row to `rows`.
  static SparseRows build(int n_rows, const std::function<void(int row, SparseRows &rows)> &fill);
};

/// A rank's share of a distributed matrix. Each rank keeps what its own cells contribute, also to *ghost rows*, the
/// matrix rows that other ranks own. The matrix is the sum of all shares.
struct SparseMatrix::Storage
{
  IndexMap rows;
  IndexMap columns;
  /// This rank's entries, with the local indices of `rows` and `columns`.
  SparseRows entries;
  /// In a symmetric matrix, `rows` and `columns` are the same, and only entries with column <= row are kept, in
  /// ascending order.
  bool is_symmetric = false;
  /// See `SparseMatrix::elimination_keys`. Empty stands for keys that are all 0.
  Vector::Part elimination_keys;
  /// A matrix whose entries are not stored has this function instead. It computes y += A x for this rank's share, with
  /// local indices.
  std::function<void(const Vector::Part &x, Vector::Part &y)> add_product;
};

/// Lets several threads add to y without a race. It calls add(thread, target), where the target is y for thread 0 and a
/// vector of zeros for each other thread, and then adds those vectors to y.
void add_on_threads(int n_threads, Vector::Part &y, const std::function<void(int, Vector::Part &)> &add);

/// Makes a real matrix from the matrix rows that this rank owns, which have global column indices.
SparseMatrix matrix_from_owned_rows(SparseRows rows, int n_owned_columns);

/// The owned entries of the diagonal.
Vector diagonal(const SparseMatrix &matrix);

/// Multiplies each matrix row and column by its own factor; `rows` and `columns` hold the owned ones. It works in place
/// unless another SparseMatrix shares the storage. For a symmetric matrix the two sets of factors must be the same.
SparseMatrix scale(SparseMatrix matrix, const Vector::Part &rows, const Vector::Part &columns);

/// Returns the largest magnitude in each owned matrix row, and the largest in each owned column after every matrix row
/// has been divided by its own. Real and imaginary parts count as separate entries.
std::array<Vector::Part, 2> largest_entries(const SparseMatrix &matrix);
} // namespace heaviside
