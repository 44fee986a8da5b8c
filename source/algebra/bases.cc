#include "algebra/bases.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace heaviside
{
namespace
{
using Part = Vector::Part;

/// The matrix rows of a basis, with new global column indices: each rank numbers the columns that it owns from its
/// `first_column` on.
SparseRows renumbered(const SparseMatrix &matrix, int first_column)
{
  const SparseMatrix::Storage &storage = matrix.storage();
  if (storage.is_symmetric || matrix.is_complex() || storage.rows.n_local() != storage.rows.n_owned())
    throw std::invalid_argument("an assembled matrix was used as a basis");
  Part numbers(storage.columns.n_owned());
  std::iota(numbers.begin(), numbers.end(), first_column);
  numbers = storage.columns.with_ghosts(numbers);
  SparseRows rows = storage.entries;
  for (int &column : rows.columns)
    column = static_cast<int>(numbers[column]);
  return rows;
}
} // namespace

SparseMatrix SparseMatrix::side_by_side(const SparseMatrix &first, const SparseMatrix &second)
{
  if (first.n_owned_rows() != second.n_owned_rows())
    throw std::invalid_argument("matrices that stand side by side must have the same rows");
  const int n_first = first.data->columns.n_owned();
  const IndexMap columns(n_first + second.data->columns.n_owned());
  const std::array<SparseRows, 2> blocks = {renumbered(first, columns.first_owned()),
                                            renumbered(second, columns.first_owned() + n_first)};
  SparseRows rows;
  for (int row = 0; row < first.n_owned_rows(); ++row)
  {
    for (const SparseRows &block : blocks)
      for (std::size_t k = block.starts[row]; k < block.starts[row + 1]; ++k)
        rows.add(block.columns[k], block.values[0][k]);
    rows.end_row();
  }
  return matrix_from_owned_rows(std::move(rows), columns.n_owned());
}

SparseMatrix SparseMatrix::zero() const
{
  SparseRows rows;
  rows.starts.assign(n_owned_rows() + 1, 0);
  return matrix_from_owned_rows(std::move(rows), data->columns.n_owned());
}

SparseRows fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted)
{
  SparseRows rows = renumbered(matrix, matrix.storage().columns.first_owned());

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

SparseMatrix product(const SparseMatrix &first, const SparseMatrix &second)
{
  const SparseRows &left = first.storage().entries;
  const SparseRows right = fetch_rows(second, first.storage().columns);
  SparseRows rows;
  std::vector<std::pair<int, double>> sums;
  for (int row = 0; row < left.n_rows(); ++row)
  {
    sums.clear();
    for (std::size_t k = left.starts[row]; k < left.starts[row + 1]; ++k)
      for (std::size_t l = right.starts[left.columns[k]]; l < right.starts[left.columns[k] + 1]; ++l)
      {
        const auto same =
            std::find_if(sums.begin(), sums.end(), [&](const auto &sum) { return sum.first == right.columns[l]; });
        (same != sums.end() ? *same : sums.emplace_back(right.columns[l], 0.)).second +=
            left.values[0][k] * right.values[0][l];
      }
    for (const auto &[column, sum] : sums)
      if (std::abs(sum) > 1e-12)
        rows.add(column, sum);
    rows.end_row();
  }
  return matrix_from_owned_rows(std::move(rows), second.n_owned_columns());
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

SparseMatrix block_diagonal(const SparseMatrix &first, const SparseMatrix &second)
{
  const int n_columns = first.n_owned_columns() + second.n_owned_columns();
  const int first_column = IndexMap(n_columns).first_owned();
  SparseRows rows = renumbered(first, first_column);
  const SparseRows below = renumbered(second, first_column + first.n_owned_columns());
  for (int row = 0; row < below.n_rows(); ++row)
  {
    for (std::size_t k = below.starts[row]; k < below.starts[row + 1]; ++k)
      rows.add(below.columns[k], below.values[0][k]);
    rows.end_row();
  }
  return matrix_from_owned_rows(std::move(rows), n_columns);
}
} // namespace heaviside
