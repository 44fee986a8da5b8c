#pragma once

#include <heaviside/base/types.h>

#include <cmath>

namespace heaviside
{
/// A 3 x 3 matrix, by rows.
using Tensor = std::array<Point, 3>;

double determinant(const Tensor &matrix);
Tensor inverse(const Tensor &matrix);

inline Point operator+(const Point &a, const Point &b)
{
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point &a, const Point &b)
{
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double factor, const Point &a)
{
  return {factor * a[0], factor * a[1], factor * a[2]};
}
inline double dot(const Point &a, const Point &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double length(const Point &a)
{
  return std::sqrt(dot(a, a));
}
inline Point cross(const Point &a, const Point &b)
{
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
inline Point unit_vector(const Point &a)
{
  return 1 / length(a) * a;
}

inline Point times(const Tensor &matrix, const Point &a)
{
  return {dot(matrix[0], a), dot(matrix[1], a), dot(matrix[2], a)};
}
inline Point transpose_times(const Tensor &matrix, const Point &a)
{
  return a[0] * matrix[0] + a[1] * matrix[1] + a[2] * matrix[2];
}

/// The indices (i, j, k) of an entry in a box of the given sizes whose first direction runs fastest.
inline std::array<int, 3> unflatten(int index, const std::array<int, 3> &sizes)
{
  return {index % sizes[0], index / sizes[0] % sizes[1], index / (sizes[0] * sizes[1])};
}

inline int flatten(const std::array<int, 3> &indices, const std::array<int, 3> &sizes)
{
  return indices[0] + sizes[0] * (indices[1] + sizes[1] * indices[2]);
}

/// A point of a cell, with the derivative of the map there: jacobian[i][j] = ∂x_i / ∂ξ_j.
struct MappedPoint
{
  Point position{};
  Tensor jacobian{};
};
} // namespace heaviside
