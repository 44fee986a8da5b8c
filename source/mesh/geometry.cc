#include "mesh/geometry.h"

#include <Eigen/LU>

// Eigen reads a Tensor's rows as columns. That changes neither the determinant nor, read back alike, the inverse.
namespace heaviside
{
static_assert(sizeof(Tensor) == sizeof(Eigen::Matrix3d));

double determinant(const Tensor &matrix)
{
  return Eigen::Matrix3d::Map(matrix[0].data()).determinant();
}

Tensor inverse(const Tensor &matrix)
{
  Tensor result{};
  Eigen::Matrix3d::Map(result[0].data()) = Eigen::Matrix3d::Map(matrix[0].data()).inverse();
  return result;
}
} // namespace heaviside
