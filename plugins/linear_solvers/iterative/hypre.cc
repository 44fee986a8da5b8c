#include "hypre.h"

#include <stdexcept>
#include <string>

namespace heaviside::hypre
{
namespace
{
/// Returns the first and the last global index of a rank that owns so many. The first call also starts hypre.
std::pair<int, int> range_of(int n_owned)
{
  [[maybe_unused]] static const HYPRE_Int once = HYPRE_Init();
  int end = 0;
  MPI_Scan(&n_owned, &end, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  return {end - n_owned, end - 1};
}
} // namespace

void check(HYPRE_Int status)
{
  // hypre keeps its error flags until they are cleared, and a single cycle always sets that for no convergence.
  HYPRE_ClearAllErrors();
  if ((status & HYPRE_ERROR_MEMORY) != 0)
    throw std::bad_alloc();
  if ((status & ~HYPRE_ERROR_CONV) != 0)
    throw std::runtime_error("hypre's multigrid has failed with status " + std::to_string(status) +
                             "; set 'Linear solver/Model' to direct");
}

Matrix::Matrix(const SparseMatrix &matrix)
{
  const auto [first_row, last_row] = range_of(matrix.n_owned_rows());
  const auto [first_column, last_column] = range_of(matrix.n_owned_columns());
  SparseMatrix::OwnedRows rows = matrix.owned_rows();
  // hypre splits each matrix row into the columns inside this rank's range and those outside it. If it is told both
  // counts in advance, it stores the entries without a temporary copy.
  std::vector<int> sizes(matrix.n_owned_rows() + 1, 0);
  std::vector<int> inside = sizes;
  std::vector<int> outside = sizes;
  std::vector<int> numbers = sizes;
  for (int row = 0; row < matrix.n_owned_rows(); ++row)
  {
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      ++(rows.columns[k] >= first_column && rows.columns[k] <= last_column ? inside : outside)[row];
    sizes[row] = inside[row] + outside[row];
    numbers[row] = first_row + row;
  }
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, first_row, last_row, first_column, last_column, &handle);
  HYPRE_IJMatrixSetObjectType(handle, HYPRE_PARCSR);
  HYPRE_IJMatrixSetDiagOffdSizes(handle, inside.data(), outside.data());
  HYPRE_IJMatrixInitialize(handle);
  if (!rows.columns.empty())
    HYPRE_IJMatrixSetValues(handle, matrix.n_owned_rows(), sizes.data(), numbers.data(), rows.columns.data(),
                            rows.values.data());
  check(HYPRE_IJMatrixAssemble(handle));
}

HYPRE_ParCSRMatrix Matrix::get() const
{
  void *object = nullptr;
  HYPRE_IJMatrixGetObject(handle, &object);
  return static_cast<HYPRE_ParCSRMatrix>(object);
}

Column::Column(int n_owned)
  : n_owned(n_owned)
{
  const auto [first, last] = range_of(n_owned);
  HYPRE_IJVectorCreate(MPI_COMM_WORLD, first, last, &handle);
  HYPRE_IJVectorSetObjectType(handle, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(handle);
  check(HYPRE_IJVectorAssemble(handle));
}

HYPRE_ParVector Column::get() const
{
  void *object = nullptr;
  HYPRE_IJVectorGetObject(handle, &object);
  return static_cast<HYPRE_ParVector>(object);
}

void Column::set(const Vector::Part &values)
{
  HYPRE_IJVectorSetValues(handle, n_owned, nullptr, values.data());
}

Vector::Part Column::values() const
{
  Vector::Part result(n_owned);
  HYPRE_IJVectorGetValues(handle, n_owned, nullptr, result.data());
  return result;
}
} // namespace heaviside::hypre
