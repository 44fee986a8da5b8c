#pragma once

#include <heaviside/base/types.h>

#include <optional>
#include <vector>

namespace heaviside
{
/// A 3 x 3 matrix, by rows.
using Tensor = std::array<Point, 3>;

double determinant(const Tensor &matrix);
Tensor inverse(const Tensor &matrix);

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

/// The value and the gradient, in the unit cube, of the trilinear function with these values at the corners.
std::pair<double, Point> trilinear(const std::array<int, 8> &corners, const Point &reference);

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

/// The triquadratic map from the unit cube onto a cell. It holds 8-, 20- and 27-node cells exactly.
class CellMap
{
public:
  /// From 8 or 27 nodes, the first direction fastest.
  explicit CellMap(const std::vector<Point> &cell_nodes);

  MappedPoint operator()(const Point &reference) const;

  /// The reference coordinates of a position, if the cell holds it.
  std::optional<Point> locate(const Point &position) const;

  /// The lower and the upper corner, with room for the bulge of a curved cell.
  std::pair<Point, Point> bounding_box() const;

  Point centre() const { return nodes[13]; }
  bool is_curved() const { return curved; }
  bool is_affine() const { return affine.has_value(); }

private:
  std::array<Point, 27> nodes{};
  bool curved = false;
  /// The map at ξ = 0, if its derivative is the same everywhere.
  std::optional<MappedPoint> affine;
};
} // namespace heaviside
