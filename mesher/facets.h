#pragma once

#include "model.h"

#include <BVH_Types.hxx>
#include <gp_Pnt2d.hxx>

#include <array>

namespace heaviside::mesher
{
/// A flat triangle that approximates a part of a face. Facets serve to view the model and to measure it, and are no
/// part of the mesh.
struct Facet
{
  int face;
  std::array<gp_XYZ, 3> corners;
  /// The corners in the parameters (u, v) of the face's surface.
  std::array<gp_XY, 3> parameters;

  /// The normal vector, whose length is twice the facet's area.
  gp_XYZ normal() const { return (corners[1] - corners[0]).Crossed(corners[2] - corners[0]); }
  gp_XY middle() const { return (parameters[0] + parameters[1] + parameters[2]) / 3; }
};

/// A point as the vector that OpenCASCADE's trees of boxes (BVH) take.
inline BVH_Vec3d as_vector(const gp_XYZ &point)
{
  return BVH_Vec3d(point.X(), point.Y(), point.Z());
}

/// The facets of all faces, in the order of the faces' numbers.
std::vector<Facet> facets_of(const Model &model);

/// For the number of each face, a point that lies well inside the face.
std::map<int, gp_Pnt> points_on_faces(const Model &model, const std::vector<Facet> &facets);

/// Lists the solids and their faces in the log, and writes the facets to the file "faces.vtu".
void describe(const Model &model);
} // namespace heaviside::mesher
