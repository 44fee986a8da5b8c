#pragma once

#include "facets.h"

#include <ShapeAnalysis_Surface.hxx>

namespace heaviside::mesher
{
/// Finds the nearest points of faces. On a spline it starts from the nearest facet: Gmsh's own search of the whole
/// surface took four minutes for a coil of 3000 triangles.
class Projection
{
public:
  Projection(const Model &model, const std::vector<Facet> &facets);

  gp_Pnt onto_face(const gp_Pnt &point, int face) const;

  /// A point on several faces goes from one to the other, and so towards their common edge. Numbers that are no face's
  /// are passed over.
  gp_Pnt onto_faces(gp_Pnt point, std::vector<int> faces) const;

private:
  struct Face
  {
    Handle(ShapeAnalysis_Surface) surface;
    /// The middles of its facets, unless the surface has a closed form.
    std::vector<std::pair<gp_XYZ, gp_XY>> starts;
  };

  /// By number.
  std::map<int, Face> known;
  double precision;
};
} // namespace heaviside::mesher
