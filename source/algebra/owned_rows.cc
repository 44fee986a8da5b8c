#include "algebra/matrix_storage.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <stdexcept>

namespace heaviside
{
namespace
{
/// Matrix entries, each as global row, global column and value, under the rank that receives or has sent them.
using EntriesByRank = std::map<unsigned int, std::vector<std::array<double, 3>>>;

/// Calls visit(local row, global column, value) for this rank's share of the entries. Of a symmetric matrix it visits
/// both triangles.
template <typename Visitor>
void for_each_real_entry(const SparseMatrix::Storage &matrix, const Visitor &visit)
{
  const SparseRows &entries = matrix.entries;
  for (int row = 0; row < entries.n_rows(); ++row)
    for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
    {
      visit(row, matrix.columns.global(entries.columns[k]), entries.values[0][k]);
      if (matrix.is_symmetric && entries.columns[k] != row)
        visit(entries.columns[k], matrix.rows.global(row), entries.values[0][k]);
    }
}

/// Sends the entries of the ghost rows to their owners, and returns what the other ranks hold of this rank's rows.
EntriesByRank collect_ghost_rows(const SparseMatrix::Storage &matrix)
{
  const IndexMap &rows = matrix.rows;
  if (!rows.has_ghosts())
    return {};
  const std::vector<int> ends = dealii::Utilities::MPI::all_gather(MPI_COMM_WORLD, rows.first_owned() + rows.n_owned());
  EntriesByRank outgoing;
  for_each_real_entry(
      matrix,
      [&](int row, int column, double value)
      {
        if (row >= rows.n_owned())
          outgoing[std::upper_bound(ends.begin(), ends.end(), rows.global(row)) - ends.begin()].push_back(
              {1. * rows.global(row), 1. * column, value});
      });
  return dealii::Utilities::MPI::some_to_some(MPI_COMM_WORLD, outgoing);
}

/// Sorts each matrix row, and adds up the entries that share a place.
void merge(SparseMatrix::OwnedRows &rows)
{
  std::vector<std::pair<int, double>> row;
  std::size_t kept = 0;
  for (std::size_t index = 1, k = 0; index < rows.starts.size(); ++index)
  {
    for (row.clear(); k < rows.starts[index]; ++k)
      row.emplace_back(rows.columns[k], rows.values[k]);
    if (!std::is_sorted(row.begin(), row.end()))
      std::sort(row.begin(), row.end());
    for (const auto &[column, value] : row)
      if (kept > rows.starts[index - 1] && rows.columns[kept - 1] == column)
        rows.values[kept - 1] += value;
      else
      {
        rows.columns[kept] = column;
        rows.values[kept++] = value;
      }
    rows.starts[index] = kept;
  }
  rows.columns.resize(kept);
  rows.values.resize(kept);
}
} // namespace

SparseMatrix::OwnedRows SparseMatrix::owned_rows() const
{
  if (is_complex())
    throw std::invalid_argument("only a real matrix gives its rows");
  const EntriesByRank incoming = collect_ghost_rows(*data);
  const auto for_each_owned = [&](const auto &visit)
  {
    for_each_real_entry(*data,
                        [&](int row, int column, double value)
                        {
                          if (row < n_owned_rows())
                            visit(row, column, value);
                        });
    for (const auto &[sender, entries] : incoming)
      for (const auto &[row, column, value] : entries)
        visit(static_cast<int>(row) - data->rows.first_owned(), static_cast<int>(column), value);
  };

  OwnedRows rows;
  rows.starts.assign(n_owned_rows() + 1, 0);
  for_each_owned([&](int row, int, double) { ++rows.starts[row + 1]; });
  std::partial_sum(rows.starts.begin(), rows.starts.end(), rows.starts.begin());
  rows.columns.resize(rows.starts.back());
  rows.values.resize(rows.starts.back());
  std::vector<std::size_t> next = rows.starts;
  for_each_owned(
      [&](int row, int column, double value)
      {
        rows.columns[next[row]] = column;
        rows.values[next[row]++] = value;
      });
  merge(rows);
  return rows;
}
} // namespace heaviside
