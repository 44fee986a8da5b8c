#include "algebra/bases.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace heaviside
{
namespace
{
using Part = Vector::Part;

const SparseRows &rows_of(const SparseMatrix &basis)
{
  const SparseMatrix::Storage &storage = basis.storage();
  if (storage.is_symmetric || basis.is_complex() || storage.rows.n_local() != storage.rows.n_owned())
    throw std::invalid_argument("an assembled matrix was used as a basis");
  return storage.entries;
}

/// The matrix rows of a basis, with new global column indices: each rank numbers the columns that it owns from its
/// `first_column` on.
class Renumbered
{
public:
  Renumbered(const SparseMatrix &basis, int first_column)
    : rows(rows_of(basis))
    , numbers(basis.n_owned_columns())
  {
    std::iota(numbers.begin(), numbers.end(), first_column);
    numbers = basis.storage().columns.with_ghosts(std::move(numbers));
  }

  void copy_row(int row, SparseRows &target) const
  {
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      target.add(static_cast<int>(numbers[rows.columns[k]]), rows.values[0][k]);
  }

private:
  const SparseRows &rows;
  Part numbers;
};
} // namespace

SparseMatrix SparseMatrix::side_by_side(const SparseMatrix &first, const SparseMatrix &second)
{
  if (first.n_owned_rows() != second.n_owned_rows())
    throw std::invalid_argument("matrices that stand side by side must have the same rows");
  const int n_first = first.data->columns.n_owned();
  const IndexMap columns(n_first + second.data->columns.n_owned());
  const Renumbered left(first, columns.first_owned());
  const Renumbered right(second, columns.first_owned() + n_first);
  const auto fill = [&](int row, SparseRows &rows)
  {
    left.copy_row(row, rows);
    right.copy_row(row, rows);
  };
  return matrix_from_owned_rows(SparseRows::build(first.n_owned_rows(), fill), columns.n_owned());
}

SparseMatrix SparseMatrix::zero() const
{
  SparseRows rows;
  rows.starts.assign(n_owned_rows() + 1, 0);
  return matrix_from_owned_rows(std::move(rows), data->columns.n_owned());
}

SparseRows fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted)
{
  SparseRows rows = rows_of(matrix);
  for (int &column : rows.columns)
    column = matrix.storage().columns.global(column);

  // Number the entries across the ranks, learn which of them the ghost rows span, and fetch those.
  const int n_entries = static_cast<int>(rows.columns.size());
  const int first_entry = IndexMap(n_entries).first_owned();
  Part bounds(rows.starts.begin(), rows.starts.end());
  for (double &bound : bounds)
    bound += first_entry;
  const Part begins = wanted.with_ghosts(Part(bounds.begin(), bounds.end() - 1));
  const Part ends = wanted.with_ghosts(Part(bounds.begin() + 1, bounds.end()));

  // The ghost rows are sorted, so the numbers of their entries ascend, and the entries arrive in this order.
  std::vector<int> needed;
  for (int row = wanted.n_owned(); row < wanted.n_local(); ++row)
  {
    for (auto entry = static_cast<int>(begins[row]); entry < static_cast<int>(ends[row]); ++entry)
      needed.push_back(entry);
    rows.starts.push_back(n_entries + needed.size());
  }
  const IndexMap entries(n_entries, needed);
  const Part columns = entries.with_ghosts(Part(rows.columns.begin(), rows.columns.end()));
  rows.columns.assign(columns.begin(), columns.end());
  rows.values[0] = entries.with_ghosts(std::move(rows.values[0]));
  return rows;
}

const SparseRows &fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted, SparseRows &room)
{
  if (parallel::n_ranks() == 1)
    return rows_of(matrix);
  return room = fetch_rows(matrix, wanted);
}

SparseMatrix product(const SparseMatrix &first, const SparseMatrix &second)
{
  const SparseRows &left = rows_of(first);
  SparseRows room;
  const SparseRows &right = fetch_rows(second, first.storage().columns, room);
  const auto fill = [&](int row, SparseRows &rows)
  {
    for (std::size_t k = left.starts[row]; k < left.starts[row + 1]; ++k)
      for (std::size_t l = right.starts[left.columns[k]]; l < right.starts[left.columns[k] + 1]; ++l)
        rows.accumulate(right.columns[l], left.values[0][k] * right.values[0][l]);
    rows.drop_below(1e-12);
  };
  return matrix_from_owned_rows(SparseRows::build(left.n_rows(), fill), second.n_owned_columns());
}

Vector::Part occupied_columns(const SparseMatrix &basis)
{
  const SparseMatrix::Storage &storage = basis.storage();
  Vector::Part flags(storage.columns.n_local(), 0.);
  for (std::size_t k = 0; k < storage.entries.columns.size(); ++k)
    if (storage.entries.values[0][k] != 0)
      flags[storage.entries.columns[k]] = 1;
  return storage.columns.largest(std::move(flags));
}

SparseMatrix selection(const Part &is_chosen)
{
  const auto n_chosen = static_cast<int>(std::count(is_chosen.begin(), is_chosen.end(), 1.));
  int column = IndexMap(n_chosen).first_owned();
  SparseRows rows;
  for (const double flag : is_chosen)
  {
    if (flag == 1)
      rows.add(column++, 1);
    rows.end_row();
  }
  return matrix_from_owned_rows(std::move(rows), n_chosen);
}

SparseMatrix no_columns(const SparseMatrix &basis)
{
  return selection(Part(basis.n_owned_rows(), 0.));
}

SparseMatrix block_diagonal(const SparseMatrix &first, const SparseMatrix &second)
{
  const int n_columns = first.n_owned_columns() + second.n_owned_columns();
  const int first_column = IndexMap(n_columns).first_owned();
  const Renumbered above(first, first_column);
  const Renumbered below(second, first_column + first.n_owned_columns());
  const int n_above = first.n_owned_rows();
  const auto fill = [&](int row, SparseRows &rows)
  { row < n_above ? above.copy_row(row, rows) : below.copy_row(row - n_above, rows); };
  return matrix_from_owned_rows(SparseRows::build(n_above + second.n_owned_rows(), fill), n_columns);
}
} // namespace heaviside
