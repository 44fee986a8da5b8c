#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// What straight cells cut off a body, if its slightly bent surfaces stand for round ones.
struct Faceting
{
  /// Relative to the body's volume. Edges that turn sharply add nothing, so a very coarse mesh lacks more.
  double missing_volume = 0;
  /// On the edge that adds most to it.
  Point position{};
};

/// Of the body that these cells form. A mesh with curved cells has had its chance to be round, and gives 0.
Faceting estimate_faceting(const CoarseMesh &mesh, const std::vector<int> &cells);

/// The same for a body that the mesh leaves out, from its outer faces. The volume is taken to be that of a cylinder
/// with their area and their mean curvature.
Faceting estimate_faceting_of_faces(const CoarseMesh &mesh, const std::vector<int> &faces);
} // namespace heaviside
