#include "algebra/complex_pair.h"
#include "algebra/matrix_storage.h"

#include "base/ranges.h"

#include <algorithm>
#include <tuple>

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

/// The same for a complex symmetric A and a complex x.
HEAVISIDE_WIDE_VECTORS void add_complex_rows(const SparseRows &matrix, const ComplexPair *x, ComplexPair *y, int first,
                                             int last)
{
  const int *columns = matrix.columns.data();
  const double *real = matrix.values[0].data();
  const double *imaginary = matrix.values[1].data();
  for (int row = first; row < last; ++row)
  {
    const std::size_t begin = matrix.starts[row];
    std::size_t end = matrix.starts[row + 1];
    const ComplexPair own = x[row];
    const ComplexPair turned = times_i(own);
    ComplexPair real_sum{};
    ComplexPair imaginary_sum{};
    if (end > begin && columns[end - 1] == row)
    {
      --end;
      real_sum = real[end] * own + imaginary[end] * turned;
    }
    for (std::size_t k = begin; k < end; ++k)
    {
      const int column = columns[k];
      const double a = real[k], b = imaginary[k];
      real_sum += a * x[column];
      imaginary_sum += b * x[column];
      y[column] += a * own + b * turned;
    }
    y[row] += real_sum + times_i(imaginary_sum);
  }
}

int threads_for(const SparseRows &matrix)
{
  return matrix.columns.size() > least_entries_for_threads ? std::min(parallel::n_threads(), 8) : 1;
}

/// Each thread gets matrix rows with about the same number of entries.
int first_row(const SparseRows &matrix, int thread, int n_threads)
{
  return static_cast<int>(
      std::lower_bound(matrix.starts.begin(), matrix.starts.end(), matrix.columns.size() * thread / n_threads) -
      matrix.starts.begin());
}

/// Runs a kernel on the threads.
template <auto kernel>
void add_product(const SparseRows &matrix, const Part &values, const Part &x, Part &y)
{
  const int n_threads = threads_for(matrix);
  const auto add = [&](int thread, Part &target)
  {
    kernel(matrix, values.data(), x.data(), target.data(), first_row(matrix, thread, n_threads),
           first_row(matrix, thread + 1, n_threads));
  };
  if (kernel == add_rows) // each thread then writes to its own entries of y
    parallel::for_each_task(n_threads, [&](int thread) { add(thread, y); });
  else
    add_on_threads(n_threads, y, add);
}

/// A x for a complex symmetric A and a complex x, in one pass over the matrix in place of four.
Vector multiply_complex(const SparseMatrix::Storage &matrix, const Vector &vector)
{
  const SparseRows &rows = matrix.entries;
  const auto size = static_cast<std::size_t>(rows.n_rows());
  // Real and imaginary parts alternate in x and y, so that each entry of the matrix touches one place in each.
  Part x(2 * size);
  for_each_index(size, [&](std::size_t i)
                 { std::tie(x[2 * i], x[2 * i + 1]) = std::tie(vector.parts()[0][i], vector.parts()[1][i]); });
  Part y(2 * size, 0.);
  const int n_threads = threads_for(rows);
  add_on_threads(n_threads, y,
                 [&](int thread, Part &sums)
                 {
                   add_complex_rows(rows, reinterpret_cast<const ComplexPair *>(x.data()),
                                    reinterpret_cast<ComplexPair *>(sums.data()), first_row(rows, thread, n_threads),
                                    first_row(rows, thread + 1, n_threads));
                 });
  std::vector<Part> parts(2);
  for (Part &part : parts)
    part.resize(size);
  for_each_index(size, [&](std::size_t i) { std::tie(parts[0][i], parts[1][i]) = std::tie(y[2 * i], y[2 * i + 1]); });
  for (Part &part : parts)
    part = matrix.rows.summed(std::move(part));
  return Vector(std::move(parts));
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
  if (matrix.is_symmetric && matrix.entries.values.size() > 1 && x.parts().size() > 1)
    return multiply_complex(matrix, x);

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
} // namespace

void add_on_threads(int n_threads, Part &y, const std::function<void(int, Part &)> &add)
{
  // The calling thread allocates, since the allocator gives other threads fresh pages for each long vector.
  std::vector<Part> copies(n_threads - 1);
  for (Part &copy : copies)
    copy.reserve(y.size());
  parallel::for_each_task(n_threads,
                          [&](int thread)
                          {
                            Part &target = thread == 0 ? y : copies[thread - 1];
                            target.resize(y.size(), 0.);
                            add(thread, target);
                          });
  for (const Part &copy : copies)
    for_each_index(y.size(), [&](std::size_t i) { y[i] += copy[i]; });
}

Vector SparseMatrix::operator*(const Vector &vector) const
{
  return multiply(*data, false, vector);
}

Vector SparseMatrix::transpose_times(const Vector &vector) const
{
  return multiply(*data, true, vector);
}
} // namespace heaviside
