#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// The space from an open wall to infinity, as a few layers of *exterior* cells that are added to the mesh.
///
/// They lie on the rays from a *centre* c through the wall. The *nearness* s of a point on such a ray is the wall's
/// distance from c over the point's own: 1 on the wall, and 0 at infinity. It is linear in each cell, so a cell's
/// polynomials are polynomials in 1/r, as the far field is. These are the mapped infinite elements of Zienkiewicz.
///
/// The mesh stores each exterior point *folded*, at 2 - s times the wall's distance. So it is refined and shared out
/// like any other mesh, and only `CoarseMesh::map` gives the true positions.
class OpenSpace
{
public:
  /// Returns the mesh with exterior cells on these outer faces. Where the faces end on other outer faces, those go on
  /// to infinity, with their boundaries. Refuses faces for which there is no centre.
  static CoarseMesh surround(const CoarseMesh &mesh, const std::vector<int> &faces, const Location &location);

  /// The nearness at a folded position, or nothing if that lies in no exterior cell.
  std::optional<double> nearness_at(const Point &folded) const;

  /// The point of the wall on whose ray a folded position lies.
  Point on_wall(const Point &folded) const
  {
    return centre + 1 / (2 - nearness_at(folded).value_or(1)) * (folded - centre);
  }

  /// The true position and Jacobian of a folded point, given the nearness there and its gradient in the reference cell.
  MappedPoint unfold(const MappedPoint &folded, double nearness, const Point &nearness_gradient) const;

  Point centre;
  /// The numbers of the region of the exterior cells, and of the boundary of their faces at infinity.
  int region;
  int boundary;
  /// The exterior cells as they were first made, layer after layer.
  CoarseMesh cells;
};
} // namespace heaviside
