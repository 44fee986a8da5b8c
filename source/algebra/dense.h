#pragma once

#include "algebra/blocks.h"

#include <Eigen/Core>

/// Small dense matrices, of which every rank has a copy.
namespace heaviside::dense
{
using Matrix = Eigen::MatrixXcd;
using Column = Eigen::VectorXcd;

/// The first `size` entries of a vector on this rank.
inline Column to_column(const Vector &vector, std::size_t size)
{
  return Column::NullaryExpr(static_cast<Eigen::Index>(size), [&](Eigen::Index index) { return vector[index]; });
}

inline Vector from_column(const Column &column)
{
  return to_vector({column.begin(), column.end()});
}

/// The LU factorisation of a square matrix, with pivoting. The matrix is first scaled to a diagonal of magnitude 1.
class Factorisation
{
public:
  explicit Factorisation(const Matrix &matrix);

  Matrix solve(const Matrix &right_hand_sides) const;

private:
  Eigen::VectorXd scales;
  Matrix triangles;
  std::vector<int> pivots;
};

/// matrix⁻¹ right_hand_sides.
inline Matrix solve(const Matrix &matrix, const Matrix &right_hand_sides)
{
  return Factorisation(matrix).solve(right_hand_sides);
}
} // namespace heaviside::dense
