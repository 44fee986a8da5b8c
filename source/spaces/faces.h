#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// A Gauss point on a face of a cell.
struct FacePoint
{
  Point reference;
  Point position;
  /// Of length 1, out of the cell.
  Point normal;
  /// What the point stands for.
  double area;
};

/// On those faces of a cell that lie in a chosen face of the coarse mesh, which is given as an entity.
std::vector<FacePoint> face_points(const Space &space, int cell, const std::function<bool(int)> &is_chosen);
} // namespace heaviside
