#pragma once

#include "facets.h"

#include <ShapeAnalysis_Surface.hxx>

namespace heaviside::mesher
{
/// Finds the point of a face that is nearest to a given point. On a spline the search starts from the nearest facet:
/// Gmsh's own search of the whole surface took four minutes for a coil of 3000 triangles.
class Projection
{
public:
  Projection(const Model &model, const std::vector<Facet> &facets);

  gp_Pnt onto_face(const gp_Pnt &point, int face) const;

  /// Projects a point onto several faces in turn, again and again, which takes it towards their common edge. Numbers
  /// that belong to no face are passed over.
  gp_Pnt onto_faces(gp_Pnt point, std::vector<int> faces) const;

private:
  struct Face
  {
    Handle(ShapeAnalysis_Surface) surface;
    /// Where a search may start: the middle of each facet, in space and in the surface's parameters. It is empty for a
    /// plane, cylinder, cone, sphere or torus, onto which OpenCASCADE projects in closed form.
    std::vector<std::pair<gp_XYZ, gp_XY>> starts;
  };

  /// The faces, by their numbers.
  std::map<int, Face> known;
  double precision;
};
} // namespace heaviside::mesher
