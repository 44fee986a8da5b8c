#include "algebra/dense.h"

// LAPACK's LU factorisation and solve. In a portable build, the factorisation is four times as fast as Eigen's.
extern "C" void zgetrf_(const int *, const int *, std::complex<double> *, const int *, int *, int *);
extern "C" void zgetrs_(const char *, const int *, const int *, const std::complex<double> *, const int *, const int *,
                        std::complex<double> *, const int *, int *, std::size_t);

namespace heaviside::dense
{
Factorisation::Factorisation(const Matrix &matrix)
  : scales(matrix.diagonal().cwiseAbs().unaryExpr([](double size) { return size == 0 ? 1 : 1 / std::sqrt(size); }))
  , triangles(scales.asDiagonal() * matrix * scales.asDiagonal())
  , pivots(matrix.rows())
{
  // A singular matrix shows in solutions that are not finite.
  const auto n = static_cast<int>(pivots.size());
  if (int status = 0; n > 0)
    zgetrf_(&n, &n, triangles.data(), &n, pivots.data(), &status);
}

Matrix Factorisation::solve(const Matrix &right_hand_sides) const
{
  Matrix solutions = scales.asDiagonal() * right_hand_sides;
  const auto n = static_cast<int>(pivots.size());
  const auto count = static_cast<int>(solutions.cols());
  if (int status = 0; n > 0)
    zgetrs_("N", &n, &count, triangles.data(), &n, pivots.data(), solutions.data(), &n, &status, 1);
  return scales.asDiagonal() * solutions;
}
} // namespace heaviside::dense
