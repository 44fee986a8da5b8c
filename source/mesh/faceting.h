#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// What straight cells cut off a body, if its slightly bent surfaces stand for round ones.
struct Faceting
{
  /// Relative to the body's volume.
  double missing_volume = 0;
  /// On the edge that adds most to it.
  Point position{};
};

/// Of the body that these cells form. A mesh with cells of higher order has had its chance to be round, and gives 0.
Faceting estimate_faceting(const CoarseMesh &mesh, const std::vector<int> &cells);
} // namespace heaviside
