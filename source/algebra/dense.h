#pragma once

#include <Eigen/Core>

#include <vector>

/// Small dense matrices, of which every rank has a copy.
namespace heaviside::dense
{
using Matrix = Eigen::MatrixXcd;
using Column = Eigen::VectorXcd;

/// The LU factorisation of a square matrix, with pivoting. The matrix is first scaled to a diagonal of magnitude 1.
class Factors
{
public:
  explicit Factors(const Matrix &matrix);

  Matrix solve(const Matrix &right_hand_sides) const;

private:
  Eigen::VectorXd scales;
  Matrix factors;
  std::vector<int> pivots;
};

/// matrix⁻¹ right_hand_sides.
inline Matrix solve(const Matrix &matrix, const Matrix &right_hand_sides)
{
  return Factors(matrix).solve(right_hand_sides);
}
} // namespace heaviside::dense
