#pragma once

#include "spaces/assembly.h"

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

/// The mass matrix of some faces, ∫ g w_i·w_j with the tangential parts of the edge functions w. The caller sets the
/// bases. `counts` tells whether a face's entity is integrated from a coarse cell, and g takes that cell and a
/// position.
AssemblyTerm face_integral(const Space &space, const std::function<bool(int, int)> &counts,
                           const std::function<double(int, const Point &)> &g);

/// n × w for each of a cell's edge functions w, at a point on one of its faces.
std::vector<Point> turned_functions(const Space &space, int cell, const FacePoint &point);
} // namespace heaviside
