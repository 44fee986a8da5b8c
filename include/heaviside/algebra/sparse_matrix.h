#pragma once

#include <heaviside/algebra/vector.h>

#include <functional>
#include <memory>

namespace heaviside
{
/// A real or complex sparse matrix that is distributed over the MPI ranks.
///
/// A plugin gets its matrices from the core and cannot change them. A copy is cheap, since it shares the entries. Each
/// rank *owns* a consecutive range of the rows and one of the columns, in the order of the ranks. It holds those
/// entries of a Vector that the matrix returns or multiplies. A rank may call a function alone unless its comment says
/// otherwise.
///
/// \code
/// // The magnetic energy aᵀ Kν a / 2 of a real field, in J.
/// double energy(const SparseMatrix &curl_curl, const Vector &a) { return inner_product(a, curl_curl * a) / 2; }
/// \endcode
class SparseMatrix
{
public:
  /// One rank's share of the entries, as three lists of equal length.
  ///
  /// The share may reach into rows that other ranks own. Entries that stand in the same place on several ranks add up.
  /// Of a symmetric matrix only the lower triangle is given.
  struct Entries
  {
    /// The global row of each entry, from 0.
    std::vector<int> rows;
    /// The global column of each entry, from 0.
    std::vector<int> columns;
    /// The value of each entry.
    Vector values;
  };

  struct Storage;
  /// For the core's own use: the public headers do not define `Storage`.
  explicit SparseMatrix(Storage contents);
  /// For the core's own use.
  const Storage &storage() const { return *data; }

  /// The number of rows on all ranks together.
  int n_rows() const;
  /// The number of columns on all ranks together.
  int n_columns() const;

  /// The number of rows that this rank owns.
  int n_owned_rows() const;
  /// The number of columns that this rank owns.
  int n_owned_columns() const;

  /// Whether the matrix was assembled as equal to its transpose, without conjugation.
  bool is_symmetric() const;
  /// Whether the entries have imaginary parts.
  bool is_complex() const;

  /// The product A x. Every rank must call this.
  Vector operator*(const Vector &vector) const;
  /// The product Aᵀ x, without conjugation. Every rank must call this.
  Vector transpose_times(const Vector &vector) const;

  /// A copy of this rank's share of the entries.
  Entries entries() const;
  /// Calls `visit` for each entry that `entries` would list, without the memory of a copy.
  void for_each_entry(const std::function<void(int row, int column, Complex value)> &visit) const;

  /// The rows that one rank owns, in compressed form. They are whole: with both triangles, and with all ranks' shares
  /// added up.
  struct OwnedRows
  {
    /// Owned row i has the entries from starts[i] up to, but without, starts[i + 1].
    std::vector<std::size_t> starts;
    /// The global column of each entry, ascending within a row.
    std::vector<int> columns;
    /// The value of each entry.
    std::vector<double> values;
  };
  /// Collects this rank's rows of a real matrix. Every rank must call this.
  OwnedRows owned_rows() const;

  /// A sorting key for each owned row. To eliminate the unknowns by ascending key is a nested dissection of the mesh,
  /// which keeps a factorisation sparse. All keys are 0 if the matrix has no such order.
  std::vector<double> elimination_keys() const;

  /// The block matrix [first, second] of two bases: real matrices with the same rows, whose columns are fields. A rank
  /// owns its columns of `first`, followed by its columns of `second`. Every rank must call this.
  static SparseMatrix side_by_side(const SparseMatrix &first, const SparseMatrix &second);

  /// A real matrix of the same shape without entries, to fill a block in `side_by_side`. Every rank must call this.
  SparseMatrix zero() const;

private:
  std::shared_ptr<Storage> data;

  /// For the core's own use: multiplies each row and each column by its own factor.
  friend SparseMatrix scale(SparseMatrix matrix, const Vector::Part &rows, const Vector::Part &columns);
};
} // namespace heaviside
