#include "algebra/matrix_storage.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <stdexcept>

namespace heaviside
{
namespace
{
using Part = Vector::Part;

/// Below this many entries, a second thread costs more than it saves.
constexpr std::size_t least_entries_for_threads = 30000;

/// y += A x for the matrix rows from `first` up to `last`. The next two kernels take the same arguments.
void add_rows(const SparseRows &matrix, const double *values, const double *x, double *y, int first, int last)
{
  for (int row = first; row < last; ++row)
  {
    double sum = 0;
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      sum += values[k] * x[matrix.columns[k]];
    y[row] += sum;
  }
}

/// y += Aᵀ x.
void add_transposed_rows(const SparseRows &matrix, const double *values, const double *x, double *y, int first,
                         int last)
{
  for (int row = first; row < last; ++row)
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k)
      y[matrix.columns[k]] += values[k] * x[row];
}

/// y += A x for a symmetric A, in one pass over its lower triangle. The matrix rows are sorted, so a diagonal entry
/// comes last.
void add_symmetric_rows(const SparseRows &matrix, const double *values, const double *x, double *y, int first, int last)
{
  const int *columns = matrix.columns.data();
  for (int row = first; row < last; ++row)
  {
    const std::size_t begin = matrix.starts[row];
    std::size_t end = matrix.starts[row + 1];
    const double x_row = x[row];
    double sum = end > begin && columns[end - 1] == row ? values[--end] * x_row : 0.;
    // With a single sum, each addition would have to wait for the one before.
    double other_sum = 0;
    const auto take = [&](std::size_t k, double &into)
    {
      const double value = values[k];
      const int column = columns[k];
      into += value * x[column];
      y[column] += value * x_row;
    };
    if ((end - begin) % 2 == 1)
      take(--end, sum);
    for (std::size_t k = begin; k < end; k += 2)
    {
      take(k, sum);
      take(k + 1, other_sum);
    }
    sum += other_sum;
    y[row] += sum;
  }
}

/// Runs a kernel on the threads, each of which gets matrix rows with about the same number of entries.
template <auto kernel>
void add_product(const SparseRows &matrix, const Part &values, const Part &x, Part &y)
{
  const int n_threads = values.size() > least_entries_for_threads ? std::min(parallel::n_threads(), 8) : 1;
  const auto first_row = [&](int thread)
  {
    return static_cast<int>(
        std::lower_bound(matrix.starts.begin(), matrix.starts.end(), values.size() * thread / n_threads) -
        matrix.starts.begin());
  };
  const auto add = [&](int thread, Part &target)
  { kernel(matrix, values.data(), x.data(), target.data(), first_row(thread), first_row(thread + 1)); };
  if (kernel == add_rows) // each thread then writes to its own entries of y
    parallel::for_each_task(n_threads, [&](int thread) { add(thread, y); });
  else
    add_on_threads(n_threads, y, add);
}

Vector multiply(const SparseMatrix::Storage &matrix, bool transposed, const Vector &vector)
{
  const IndexMap &from = transposed ? matrix.rows : matrix.columns;
  const IndexMap &to = transposed ? matrix.columns : matrix.rows;
  const auto kernel = matrix.is_symmetric ? add_product<add_symmetric_rows>
                                          : (transposed ? add_product<add_transposed_rows> : add_product<add_rows>);
  const bool needs_copy =
      from.has_ghosts() || (!vector.is_zero() && static_cast<int>(vector.parts()[0].size()) != from.n_owned());
  const Vector copy = needs_copy ? from.with_ghosts(vector) : Vector();
  const Vector &x = needs_copy ? copy : vector;

  const auto apply = [&](const Part &values)
  {
    std::vector<Part> parts;
    for (const Part &x_part : x.parts())
    {
      Part y(to.n_local(), 0.);
      matrix.add_product ? matrix.add_product(x_part, y) : kernel(matrix.entries, values, x_part, y);
      parts.push_back(to.summed(std::move(y)));
    }
    return Vector(std::move(parts));
  };
  Vector result = apply(matrix.entries.values[0]);
  if (matrix.entries.values.size() > 1)
    result.add({0, 1}, apply(matrix.entries.values[1]));
  return result;
}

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

void add_on_threads(int n_threads, Part &y, const std::function<void(int, Part &)> &add)
{
  std::vector<Part> copies(n_threads - 1);
  parallel::for_each_task(n_threads,
                          [&](int thread)
                          {
                            Part &target = thread == 0 ? y : copies[thread - 1];
                            target.resize(y.size(), 0.);
                            add(thread, target);
                          });
  for (const Part &copy : copies)
    for (std::size_t i = 0; i < y.size(); ++i)
      y[i] += copy[i];
}

void SparseRows::drop_zeros()
{
  std::size_t kept = 0;
  std::size_t k = 0;
  for (int row = 0; row < n_rows(); ++row)
  {
    for (; k < starts[row + 1]; ++k)
      if (values.front()[k] != 0 || values.back()[k] != 0)
      {
        columns[kept] = columns[k];
        for (Part &part : values)
          part[kept] = part[k];
        ++kept;
      }
    starts[row + 1] = kept;
  }
  columns.resize(kept);
  columns.shrink_to_fit();
  for (Part &part : values)
  {
    part.resize(kept);
    part.shrink_to_fit();
  }
}

SparseMatrix::SparseMatrix(Storage contents)
  : data(std::make_shared<Storage>(std::move(contents)))
{
}

int SparseMatrix::n_rows() const
{
  return data->rows.n_global();
}

int SparseMatrix::n_columns() const
{
  return data->columns.n_global();
}

int SparseMatrix::n_owned_rows() const
{
  return data->rows.n_owned();
}

int SparseMatrix::n_owned_columns() const
{
  return data->columns.n_owned();
}

bool SparseMatrix::is_symmetric() const
{
  return data->is_symmetric;
}

bool SparseMatrix::is_complex() const
{
  return data->entries.values.size() > 1;
}

Vector SparseMatrix::operator*(const Vector &vector) const
{
  return multiply(*data, false, vector);
}

Vector SparseMatrix::transpose_times(const Vector &vector) const
{
  return multiply(*data, true, vector);
}

SparseMatrix::Entries SparseMatrix::entries() const
{
  Entries result{{}, {}, Vector(data->entries.values)};
  result.rows.reserve(data->entries.columns.size());
  result.columns.reserve(data->entries.columns.size());
  for_each_entry(
      [&](int row, int column, Complex /*value*/)
      {
        result.rows.push_back(row);
        result.columns.push_back(column);
      });
  return result;
}

void SparseMatrix::for_each_entry(const std::function<void(int, int, Complex)> &visit) const
{
  const SparseRows &stored = data->entries;
  for (int row = 0; row < stored.n_rows(); ++row)
    for (std::size_t k = stored.starts[row]; k < stored.starts[row + 1]; ++k)
    {
      const int i = data->rows.global(row);
      const int j = data->columns.global(stored.columns[k]);
      const bool is_upper = data->is_symmetric && j > i;
      visit(is_upper ? j : i, is_upper ? i : j, {stored.values[0][k], is_complex() ? stored.values[1][k] : 0});
    }
}

std::vector<double> SparseMatrix::elimination_keys() const
{
  return data->elimination_keys.empty() ? Part(n_owned_rows(), 0.) : data->elimination_keys;
}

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

SparseMatrix matrix_from_owned_rows(SparseRows rows, int n_owned_columns)
{
  const IndexMap row_map(rows.n_rows());
  const IndexMap column_map(n_owned_columns, rows.columns);
  for (int &column : rows.columns)
    column = column_map.local(column);
  return SparseMatrix({row_map, column_map, std::move(rows), false});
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

Vector diagonal(const SparseMatrix &matrix)
{
  const SparseMatrix::Storage &storage = matrix.storage();
  const SparseRows &entries = storage.entries;
  std::vector<Part> parts;
  for (const Part &values : entries.values)
  {
    Part share(storage.rows.n_local(), 0.);
    for (int row = 0; row < entries.n_rows(); ++row)
      for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
        if (storage.columns.global(entries.columns[k]) == storage.rows.global(row))
          share[row] += values[k];
    parts.push_back(storage.rows.summed(std::move(share)));
  }
  return Vector(std::move(parts));
}

std::array<Part, 2> largest_entries(const SparseMatrix &matrix)
{
  const SparseMatrix::Storage &storage = matrix.storage();
  const SparseRows &entries = storage.entries;
  const auto for_each = [&](const auto &visit)
  {
    for (const Part &values : entries.values)
      for (int row = 0; row < entries.n_rows(); ++row)
        for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
          visit(row, entries.columns[k], std::abs(values[k]));
  };
  Part rows(storage.rows.n_local(), 0.);
  for_each([&](int row, int, double size) { rows[row] = std::max(rows[row], size); });
  rows = storage.rows.largest(std::move(rows));
  const Part divisors = storage.rows.with_ghosts(rows);
  Part columns(storage.columns.n_local(), 0.);
  for_each([&](int row, int column, double size)
           { columns[column] = std::max(columns[column], size / divisors[row]); });
  return {rows, storage.columns.largest(std::move(columns))};
}

SparseMatrix scale(SparseMatrix matrix, const Part &rows, const Part &columns)
{
  if (matrix.data.use_count() > 1)
    matrix = SparseMatrix(*matrix.data);
  const Part row_factors = matrix.data->rows.with_ghosts(rows);
  const Part column_factors = matrix.data->columns.with_ghosts(columns);
  SparseRows &entries = matrix.data->entries;
  for (Part &values : entries.values)
    for (int row = 0; row < entries.n_rows(); ++row)
      for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
        values[k] = values[k] * row_factors[row] * column_factors[entries.columns[k]];
  return matrix;
}
} // namespace heaviside
