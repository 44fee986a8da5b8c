#include "algebra/galerkin_product.h"

#include "algebra/bases.h"
#include "base/ranges.h"

#include <atomic>
#include <numeric>

namespace heaviside
{
namespace
{
/// The sum of sparse rows, real or complex, with room for all columns.
class RowSum
{
public:
  explicit RowSum(int n_columns)
    : places(n_columns, -1)
  {
  }

  void add(int column, Complex value)
  {
    int &place = places[column];
    if (place >= 0)
      entries[place].second += value;
    else
    {
      place = static_cast<int>(entries.size());
      entries.emplace_back(column, value);
    }
  }

  /// Adds a multiple of a matrix row.
  void add(double factor, const SparseRows &rows, int row)
  {
    const double *real = rows.values[0].data();
    const double *imaginary = rows.values.size() > 1 ? rows.values[1].data() : nullptr;
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      add(rows.columns[k], {factor * real[k], imaginary != nullptr ? factor * imaginary[k] : 0});
  }

  void clear()
  {
    for (const auto &entry : entries)
      places[entry.first] = -1;
    entries.clear();
  }

  std::vector<std::pair<int, Complex>> entries;

private:
  std::vector<int> places;
};

SparseRows transposed(const SparseRows &rows, int n_columns)
{
  SparseRows result{std::vector<std::size_t>(n_columns + 2, 0), std::vector<int>(rows.columns.size())};
  result.values.resize(rows.values.size());
  for (Vector::Part &part : result.values)
    part.resize(rows.columns.size());
  for (const int column : rows.columns)
    ++result.starts[column + 2];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  for (int row = 0; row < rows.n_rows(); ++row)
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
    {
      const std::size_t place = result.starts[rows.columns[k] + 1]++;
      result.columns[place] = row;
      for (std::size_t part = 0; part < rows.values.size(); ++part)
        result.values[part][place] = rows.values[part][k];
    }
  result.starts.pop_back();
  return result;
}

/// Makes `size` sorted matrix rows of `n_parts` parts, on the threads. sum_row(row, sum, scratch) computes one, with a
/// second sum of `scratch_size` columns to work in.
template <typename SumRow>
SparseRows rows_from_sums(int size, std::size_t n_parts, int scratch_size, const SumRow &sum_row)
{
  constexpr int length = 512;
  std::vector<SparseRows> ranges(std::max(count_ranges(size, length), 1));
  std::atomic<int> next = 0;
  const auto work = [&](int /*thread*/)
  {
    RowSum sum(size);
    RowSum scratch(scratch_size);
    SparseRows rows;
    for (int range = next++; range < static_cast<int>(ranges.size()); range = next++)
    {
      rows.starts = {0};
      rows.columns.clear();
      rows.values.assign(n_parts, {});
      for (int row = range * length; row < std::min((range + 1) * length, size); ++row, rows.end_row(), sum.clear())
      {
        sum_row(row, sum, scratch);
        std::sort(sum.entries.begin(), sum.entries.end(),
                  [](const auto &a, const auto &b) { return a.first < b.first; });
        for (const auto &[column, value] : sum.entries)
        {
          rows.add(column, value.real());
          if (n_parts > 1)
            rows.values[1].push_back(value.imag());
        }
      }
      ranges[range] = rows; // a copy has no spare room
    }
  };
  parallel::for_each_task(std::min(parallel::n_threads(), static_cast<int>(ranges.size())), work);
  return SparseRows::concatenate(std::move(ranges));
}

/// Tᵀ L T, for the stored triangle L of a symmetric matrix, with its diagonal halved.
SparseRows half_product(const SparseRows &lower, const SparseRows &basis, int size)
{
  const SparseRows by_columns = transposed(basis, size);
  const auto sum_row = [&](int row, RowSum &sum, RowSum &fine)
  {
    for (std::size_t k = by_columns.starts[row]; k < by_columns.starts[row + 1]; ++k)
    {
      const int i = by_columns.columns[k];
      fine.add(by_columns.values[0][k], lower, i);
      if (const std::size_t end = lower.starts[i + 1]; end > lower.starts[i] && lower.columns[end - 1] == i)
        fine.add(i, -0.5 * by_columns.values[0][k] *
                        Complex(lower.values[0][end - 1], lower.values.size() > 1 ? lower.values[1][end - 1] : 0));
    }
    for (const auto &[j, value] : fine.entries)
      for (std::size_t k = basis.starts[j]; k < basis.starts[j + 1]; ++k)
        sum.add(basis.columns[k], basis.values[0][k] * value);
    fine.clear();
  };
  return rows_from_sums(size, lower.values.size(), lower.n_rows(), sum_row);
}

/// The lower triangle of C + Cᵀ.
SparseRows symmetrised(const SparseRows &half)
{
  const SparseRows other = transposed(half, half.n_rows());
  const auto sum_row = [&](int row, RowSum &sum, RowSum & /*scratch*/)
  {
    for (const SparseRows *rows : {&half, &other})
      for (std::size_t k = rows->starts[row]; k < rows->starts[row + 1] && rows->columns[k] <= row; ++k)
        sum.add(rows->columns[k], {rows->values[0][k], rows->values.size() > 1 ? rows->values[1][k] : 0});
  };
  return rows_from_sums(half.n_rows(), half.values.size(), 0, sum_row);
}

/// The elimination key of each owned column of the basis: the last of those of the matrix rows that it has a part in.
Vector::Part coarse_keys(const SparseMatrix &matrix, const SparseMatrix &basis)
{
  const SparseRows &rows = basis.storage().entries;
  const Vector::Part keys = matrix.elimination_keys();
  Vector::Part result(basis.storage().columns.n_local(), -HUGE_VAL);
  for (int row = 0; row < rows.n_rows(); ++row)
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      result[rows.columns[k]] = std::max(result[rows.columns[k]], keys[row]);
  return basis.storage().columns.largest(std::move(result));
}
} // namespace

SparseMatrix galerkin_product(const SparseMatrix &matrix, const SparseMatrix &basis)
{
  // Each rank takes its own share of A.
  SparseRows room;
  const SparseRows &fetched = fetch_rows(basis, matrix.storage().rows, room);
  const IndexMap unknowns(basis.n_owned_columns(), room.columns);
  unknowns.localise(room.columns);
  return SparseMatrix({unknowns, unknowns,
                       symmetrised(half_product(matrix.storage().entries, fetched, unknowns.n_local())), true,
                       coarse_keys(matrix, basis)});
}
} // namespace heaviside
