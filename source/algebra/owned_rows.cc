#include "algebra/matrix_storage.h"

#include <heaviside/base/parallel.h>

#include <mpi.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace heaviside
{
namespace
{
struct Entry
{
  int row;
  int column;
  double value;
};

/// Calls visit(local row, global column, value), for both triangles of a symmetric matrix.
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

/// What the other ranks hold of this rank's rows.
std::vector<Entry> collect_ghost_rows(const SparseMatrix::Storage &matrix)
{
  std::vector<Entry> outgoing;
  for_each_real_entry(matrix,
                      [&](int row, int column, double value)
                      {
                        if (row >= matrix.rows.n_owned())
                          outgoing.push_back({matrix.rows.global(row), column, value});
                      });
  std::stable_sort(outgoing.begin(), outgoing.end(), [](const Entry &a, const Entry &b) { return a.row < b.row; });

  const int n_ranks = parallel::n_ranks();
  std::vector<int> ends(n_ranks);
  const int end = matrix.rows.first_owned() + matrix.rows.n_owned();
  MPI_Allgather(&end, 1, MPI_INT, ends.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::array<std::vector<int>, 2> counts = {std::vector<int>(n_ranks, 0), std::vector<int>(n_ranks, 0)};
  for (const Entry &entry : outgoing)
    ++counts[0][std::upper_bound(ends.begin(), ends.end(), entry.row) - ends.begin()];
  MPI_Alltoall(counts[0].data(), 1, MPI_INT, counts[1].data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::array<std::vector<int>, 2> starts = {std::vector<int>(n_ranks + 1, 0), std::vector<int>(n_ranks + 1, 0)};
  for (const int way : {0, 1})
    std::partial_sum(counts[way].begin(), counts[way].end(), starts[way].begin() + 1);

  std::vector<Entry> incoming(starts[1].back());
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(Entry), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Alltoallv(outgoing.data(), counts[0].data(), starts[0].data(), type, incoming.data(), counts[1].data(),
                starts[1].data(), type, MPI_COMM_WORLD);
  MPI_Type_free(&type);
  return incoming;
}

/// Sorts each row, and adds up the entries that share a place.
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
  const std::vector<Entry> incoming = collect_ghost_rows(*data);
  const auto for_each_owned = [&](const auto &visit)
  {
    for_each_real_entry(*data,
                        [&](int row, int column, double value)
                        {
                          if (row < n_owned_rows())
                            visit(row, column, value);
                        });
    for (const Entry &entry : incoming)
      visit(entry.row - data->rows.first_owned(), entry.column, entry.value);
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
