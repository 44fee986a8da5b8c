#pragma once

#include "facets.h"

#include <cmath>
#include <functional>

namespace heaviside::mesher
{
/// The curvature and the clearance of the model at one point of a face. The sizes of the cells are chosen from these.
struct Sample
{
  gp_XYZ position;
  int face = 0;
  /// The area of the part of the face that this sample stands for.
  double area = 0;
  /// The smaller of the two principal radii of curvature.
  double radius = HUGE_VAL;
  /// The distance along the normal to the nearest face that lies opposite: the width of a gap, or a part's thickness.
  double clearance = HUGE_VAL;
  /// The centre of curvature that belongs to `radius`. The face is convex if that centre lies behind it, against its
  /// normal.
  gp_XYZ centre{};
  bool is_convex = false;
};

/// Spreads samples over the solids' faces. The faces of the air box get none.
std::vector<Sample> sample_faces(const Model &model, const std::vector<Facet> &facets);

/// Points along the edges inside the domain at which a solid's surface turns sharply; the fields are singular there.
/// `spacing` gives the distance from a point to the next.
std::vector<gp_XYZ> sample_sharp_edges(const Model &model, const std::function<double(const gp_XYZ &)> &spacing);
} // namespace heaviside::mesher
