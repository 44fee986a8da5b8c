#include "dense.h"
#include "worst.h"

#include "algebra/index_map.h"

#include <heaviside/base/parallel.h>

#include <cblas.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

extern "C" void zgesv_(const int *n, const int *n_columns, void *a, const int *a_stride, int *pivots, void *b,
                       const int *b_stride, int *status);

namespace heaviside::test
{
Dense::Dense(int n_rows, int n_columns)
  : n_rows(n_rows)
  , n_columns(n_columns)
  , entries(n_rows * n_columns)
{
}

Dense::Dense(const SparseMatrix &matrix)
  : Dense(matrix.n_rows(), matrix.n_columns())
{
  const auto [rows, columns, values] = matrix.entries();
  for (std::size_t k = 0; k < rows.size(); ++k)
  {
    entries[rows[k] + n_rows * columns[k]] += values[k];
    if (matrix.is_symmetric() && rows[k] != columns[k])
      entries[columns[k] + n_rows * rows[k]] += values[k];
  }
  entries = parallel::sum(entries);
}

Dense::Dense(const Vector &column)
  : Dense(0, 1)
{
  const IndexMap map(static_cast<int>(column.parts().at(0).size()));
  entries.resize(n_rows = map.n_global());
  for (int i = 0; i < map.n_owned(); ++i)
    entries[map.global(i)] = column[i];
  entries = parallel::sum(entries);
}

Dense Dense::operator*(const Dense &other) const
{
  Dense product(n_rows, other.n_columns);
  const Complex one = 1;
  cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n_rows, other.n_columns, n_columns, &one, entries.data(),
              n_rows, other.entries.data(), other.n_rows, &one, product.entries.data(), n_rows);
  return product;
}

Dense Dense::operator-(const Dense &other) const
{
  Dense difference = *this;
  for (std::size_t k = 0; k < entries.size(); ++k)
    difference.entries[k] -= other.entries.at(k);
  return difference;
}

Dense Dense::inverse() const
{
  Dense factors = *this;
  Dense result(n_rows, n_rows);
  for (int i = 0; i < n_rows; ++i)
    result.entries[i + n_rows * i] = 1;
  std::vector<int> pivots(n_rows);
  int status = 0;
  zgesv_(&n_rows, &n_rows, factors.entries.data(), &n_rows, pivots.data(), result.entries.data(), &n_rows, &status);
  if (status != 0)
    throw std::runtime_error("the dense matrix is singular");
  return result;
}

double Dense::one_norm() const
{
  std::vector<double> sums(n_columns, 0.);
  for (std::size_t k = 0; k < entries.size(); ++k)
    sums[k / n_rows] += std::abs(entries[k]);
  return std::accumulate(sums.begin(), sums.end(), 0., worse);
}
} // namespace heaviside::test
