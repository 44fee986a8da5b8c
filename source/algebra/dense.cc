#include "algebra/dense.h"

#include <Eigen/LU>

namespace heaviside::dense
{
Matrix solve(const Matrix &matrix, const Matrix &right_hand_sides)
{
  const Column factors =
      matrix.diagonal().unaryExpr([](const std::complex<double> &entry)
                                  { return std::complex<double>(entry == 0. ? 1 : 1 / std::sqrt(std::abs(entry))); });
  const Matrix scaled = factors.asDiagonal() * matrix * factors.asDiagonal();
  const Matrix solutions = scaled.partialPivLu().solve(Matrix(factors.asDiagonal() * right_hand_sides));
  return factors.asDiagonal() * solutions;
}
} // namespace heaviside::dense
