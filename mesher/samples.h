#pragma once

#include "facets.h"

#include <cmath>
#include <functional>

namespace heaviside::mesher
{
/// What the model is like round a point of a face.
struct Sample
{
  gp_XYZ position;
  int face = 0;
  /// Of the face, that it stands for.
  double area = 0;
  /// The least one of curvature.
  double radius = HUGE_VAL;
  /// The distance along the normal to the nearest face that lies opposite: the width of a gap, or a part's thickness.
  double clearance = HUGE_VAL;
  /// Of that curvature, and whether it lies behind the face.
  gp_XYZ centre{};
  bool is_convex = false;
};

/// Spread over the solids' faces. The air's own faces have none.
std::vector<Sample> sample_faces(const Model &model, const std::vector<Facet> &facets);

/// Points along the edges at which a solid's surface turns sharply, within the domain. The fields are singular there.
std::vector<gp_XYZ> sample_sharp_edges(const Model &model, const std::function<double(const gp_XYZ &)> &spacing);
} // namespace heaviside::mesher
