#include "algebra/two_level_cycle.h"

#include "algebra/bases.h"
#include "algebra/incomplete_cholesky.h"

#include <heaviside/base/parallel.h>

#include <Eigen/SparseCore>

namespace heaviside
{
namespace
{
using Rows = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// The matrix rows from `first` up to `end`, with one part of their values. Eigen needs each row sorted.
Rows to_eigen(const SparseRows &rows, std::size_t part, int first, int end, int n_columns)
{
  Rows result(end - first, n_columns);
  result.reserve(static_cast<Eigen::Index>(rows.starts[end] - rows.starts[first]));
  for (int row = first; row < end; ++row)
  {
    result.startVec(row - first);
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      result.insertBackByOuterInnerUnordered(row - first, rows.columns[k]) = rows.values[part][k];
  }
  result.finalize();
  return result;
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

/// Tᵀ A T, from each rank's share of A. With the stored triangle L, whose diagonal is halved, that is C + Cᵀ for C = Tᵀ
/// L T.
SparseMatrix project(const SparseMatrix &matrix, const SparseMatrix &basis)
{
  const SparseRows &entries = matrix.storage().entries;
  const int size = entries.n_rows();
  SparseRows fetched = fetch_rows(basis, matrix.storage().rows);
  const IndexMap unknowns(basis.n_owned_columns(), fetched.columns);
  for (int &column : fetched.columns)
    column = unknowns.local(column);
  const Rows whole_basis = to_eigen(fetched, 0, 0, size, unknowns.n_local());

  // Each task takes a range of matrix rows, which also keeps the intermediate products small.
  const int n_ranges = 2 * parallel::n_threads();
  SparseRows result;
  result.values.clear();
  for (std::size_t part = 0; part < entries.values.size(); ++part)
  {
    std::vector<Rows> halves(n_ranges);
    parallel::for_each_task(n_ranges,
                            [&](int range)
                            {
                              const auto first = static_cast<int>(1L * size * range / n_ranges);
                              const auto end = static_cast<int>(1L * size * (range + 1) / n_ranges);
                              Rows lower = to_eigen(entries, part, first, end, size);
                              for (int row = first; row < end; ++row)
                                for (Rows::InnerIterator entry(lower, row - first); entry; ++entry)
                                  entry.valueRef() *= entry.col() == row ? 0.5 : 1;
                              halves[range] = Rows(whole_basis.middleRows(first, end - first).transpose()) *
                                              Rows(lower * whole_basis);
                            });
    for (int range = 1; range < n_ranges; ++range)
      halves[0] += halves[range];
    // Eigen keeps entries that are zero, so the real and the imaginary part get the same pattern.
    const Rows sum = Rows(halves[0] + Rows(halves[0].transpose())).triangularView<Eigen::Lower>();
    result.starts.assign(sum.outerIndexPtr(), sum.outerIndexPtr() + sum.rows() + 1);
    result.columns.assign(sum.innerIndexPtr(), sum.innerIndexPtr() + sum.nonZeros());
    result.values.emplace_back(sum.valuePtr(), sum.valuePtr() + sum.nonZeros());
  }
  return SparseMatrix({unknowns, unknowns, std::move(result), true, coarse_keys(matrix, basis)});
}
} // namespace

TwoLevelCycle::TwoLevelCycle(const SparseMatrix &matrix, SparseMatrix coarse_basis, const std::string &name,
                             CheckedSolver &solver)
  : basis(std::move(coarse_basis))
  , coarse_inverse(solver.factorise_for_preconditioner(project(matrix, basis), name + " of degree 1"))
  , smoother(incomplete_cholesky(matrix))
{
}

Vector TwoLevelCycle::solve(const Vector &residual)
{
  Vector correction = smoother->solve(residual);
  if (basis.n_columns() > 0)
    correction.add(1, basis * coarse_inverse->solve(basis.transpose_times(residual)));
  return correction;
}
} // namespace heaviside
