#pragma once

#include <heaviside/algebra/vector.h>

#include <functional>
#include <memory>

namespace heaviside
{
/// A distributed sparse matrix, real or complex. Every rank must take part in each operation.
class SparseMatrix
{
public:
  /// This rank's share of the entries, with global indices from 0. Entries that stand in the same place on several
  /// ranks add up. Of a symmetric matrix only the lower triangle is given.
  struct Entries
  {
    std::vector<int> rows;
    std::vector<int> columns;
    Vector values;
  };

  /// For the core's own use.
  struct Storage;
  explicit SparseMatrix(Storage contents);
  const Storage &storage() const { return *data; }

  int n_rows() const;
  int n_columns() const;

  /// The ranks own consecutive ranges of the rows, and of the columns.
  int n_owned_rows() const;
  int n_owned_columns() const;

  /// Equal to its transpose, without conjugation.
  bool is_symmetric() const;
  bool is_complex() const;

  Vector operator*(const Vector &vector) const;
  Vector transpose_times(const Vector &vector) const;

  Entries entries() const;
  /// The same, without the memory of a copy.
  void for_each_entry(const std::function<void(int row, int column, Complex value)> &visit) const;

  /// Compressed rows with ascending global columns. Of a real matrix, with both triangles and all ranks' shares.
  struct OwnedRows
  {
    std::vector<std::size_t> starts;
    std::vector<int> columns;
    std::vector<double> values;
  };
  OwnedRows owned_rows() const;

  /// A number for each owned row. Eliminating in their ascending order is a nested dissection of the mesh.
  std::vector<double> elimination_keys() const;

  /// [first, second], for two real matrices with the same rows. The columns of each rank stay together.
  static SparseMatrix side_by_side(const SparseMatrix &first, const SparseMatrix &second);

  /// A real matrix of the same shape, without entries.
  SparseMatrix zero() const;

private:
  std::shared_ptr<Storage> data;

  friend SparseMatrix scale(SparseMatrix matrix, const Vector::Part &rows, const Vector::Part &columns);
};
} // namespace heaviside
