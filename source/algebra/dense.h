#pragma once

#include <Eigen/Core>

/// Small matrices, of which every rank has a copy.
namespace heaviside::dense
{
using Matrix = Eigen::MatrixXcd;
using Column = Eigen::VectorXcd;

/// matrix⁻¹ right_hand_sides, by elimination at a unit diagonal.
Matrix solve(const Matrix &matrix, const Matrix &right_hand_sides);
} // namespace heaviside::dense
