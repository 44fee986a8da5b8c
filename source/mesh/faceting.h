#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// An estimate of the volume that straight cells cut off a round body. Where the mesh's surface bends slightly at an
/// edge, it is taken to stand for a smooth one.
struct Faceting
{
  /// The missing volume over the body's volume. Edges that turn sharply add nothing, so a very coarse mesh lacks more
  /// than this.
  double missing_volume = 0;
  /// The middle of the edge at which most is missing.
  Point position{};
};

/// The estimate for the body that these cells form. It is 0 for a mesh with curved cells, which is taken to follow its
/// surfaces.
Faceting estimate_faceting(const CoarseMesh &mesh, const std::vector<int> &cells);

/// The estimate for a body that the mesh leaves out, from the outer faces that border on it. Its volume is taken to be
/// that of a cylinder with their area and their mean curvature.
Faceting estimate_faceting_of_faces(const CoarseMesh &mesh, const std::vector<int> &faces);
} // namespace heaviside
