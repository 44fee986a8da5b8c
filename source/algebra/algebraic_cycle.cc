#include "algebra/algebraic_cycle.h"

#include "algebra/krylov.h"
#include "algebra/matrix_storage.h"
#include "parameters/blame.h"

namespace heaviside
{
namespace
{
SparseMatrix sum_of_parts(const SparseMatrix &matrix)
{
  SparseMatrix::Storage storage = matrix.storage();
  std::vector<Vector::Part> &values = storage.entries.values;
  for (std::size_t k = 0; k < values[0].size(); ++k)
    values[0][k] += values[1][k];
  values.pop_back();
  return SparseMatrix(std::move(storage));
}
} // namespace

AlgebraicCycle::AlgebraicCycle(const SparseMatrix &matrix, IterativeSolver &plugin)
  : is_complex(matrix.is_complex())
{
  const Vector entries = diagonal(matrix);
  for (int row = 0; is_complex && row < matrix.n_owned_rows(); ++row)
  {
    const double angle = -std::arg(entries[row]) / 2;
    cosines.push_back(std::cos(angle));
    sines.push_back(std::sin(angle));
  }
  if (matrix.n_rows() > 0)
    cycle = blaming(plugin, [&] { return plugin.invert(is_complex ? sum_of_parts(matrix) : matrix); });
}

Vector AlgebraicCycle::turn(const Vector &vector) const
{
  if (!is_complex)
    return vector;
  return std::move(Vector(vector).scale(cosines).add(Complex(0, 1), Vector(vector).scale(sines)));
}

Vector AlgebraicCycle::solve(const Vector &residual)
{
  return cycle ? turn(apply_to_parts(*cycle, turn(residual))) : Vector();
}
} // namespace heaviside
