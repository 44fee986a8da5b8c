#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// A Gauss point on a face of a cell.
struct FacePoint
{
  Point reference;
  Point position;
  /// The unit normal, which points out of the cell.
  Point normal;
  /// The area that the point stands for, in m².
  double area;
};

/// The Gauss points on those faces of a cell that lie in a face of the coarse mesh for whose entity `is_chosen` holds.
std::vector<FacePoint> face_points(const Space &space, int cell, const std::function<bool(int)> &is_chosen);
} // namespace heaviside
