#pragma once

#include "mesh/geometry.h"

#include <algorithm>
#include <vector>

namespace heaviside
{
enum class Shape
{
  hexahedron,
  tetrahedron,
  prism
};

/// A point (i, j, k) / order of a reference cell.
using LatticePoint = std::array<int, 3>;

/// The cell of which all cells of one shape are images: the unit cube, the tetrahedron x + y + z ≤ 1 in the cube's
/// corner, or the prism x + y ≤ 1. Its *lattice* of order q is those points (i, j, k) / q that lie in it. Its corners
/// are the lattice of order 1.
///
/// Its *entities* are its corners, edges and faces, and its interior. A *place* is an index into `entities`. Their
/// order fixes the numbering of a coarse mesh, on which checkpoints rely.
class ReferenceCell
{
public:
  static const ReferenceCell &of(Shape shape);

  struct Face
  {
    int place;
    /// The face's three or four corners, counterclockwise as seen from outside.
    std::vector<int> rim;
    /// The face holds the points origin + s first + t second, and first × second points out of the cell.
    Point origin;
    Point first;
    Point second;
    Point centre;

    /// The outward normal where the cell's map has this Jacobian. Its length is the ratio of mapped area to ds dt.
    Point normal(const Tensor &jacobian) const { return cross(times(jacobian, first), times(jacobian, second)); }
  };

  /// A set of corners, with one bit for each.
  using Corners = unsigned int;

  int n_corners() const { return static_cast<int>(corners.size()); }
  int place_of(Corners entity) const;
  bool has_corner(int place, int corner) const { return (entities[place] >> corner) % 2 == 1; }
  int interior_place() const { return shape == Shape::hexahedron ? 13 : static_cast<int>(entities.size()) - 1; }

  /// The points of a lattice, with the first direction running fastest. The order is at most `highest_order`.
  const std::vector<LatticePoint> &lattice(int order) const { return lattices.at(order); }
  int lattice_index(const LatticePoint &point, int order) const;
  /// The index of a corner in the lattice of this order.
  int corner_index(int corner, int order) const;

  /// The value and the gradient of the function of the lowest order that is 1 at one corner and 0 at the others.
  std::pair<double, Point> corner_function(int corner, const Point &point) const;

  /// Where a point goes if the corners of a tetrahedron or a prism go to `images`, and the edges stay straight.
  Point interpolate(const std::array<Point, 6> &images, const Point &point) const;

  /// A point of the cell near the given one, and that point itself if it lies inside.
  Point clamp(Point point) const;

  /// Plugins see every cell as the unit cube. `from_cube` collapses the cube onto the cell and gives the Jacobian of
  /// that map, and `to_cube` is its inverse.
  MappedPoint from_cube(const Point &in_cube) const;
  Point to_cube(const Point &point) const;

  static constexpr int highest_order = 6;

  Shape shape;
  std::vector<Point> corners;
  Point centre{};
  /// The corners of each entity. The entities of a hexahedron form a 3 x 3 x 3 box: in each direction, the index 0 or 2
  /// stands for that end, and the index 1 for the stretch between the ends.
  std::vector<Corners> entities;
  /// The place of each corner.
  std::vector<int> corner_places;
  /// The two corners of each edge.
  std::vector<std::array<int, 2>> edges;
  /// Of a hexahedron, face 2 d lies at the lower end of direction d, and face 2 d + 1 at the upper end.
  std::vector<Face> faces;

private:
  explicit ReferenceCell(Shape shape);

  std::array<std::vector<LatticePoint>, highest_order + 1> lattices;
};

/// The vertices or nodes at the corners of an edge or a face, and -1 for each that it lacks of four.
using CornerNumbers = std::array<int, 4>;

/// In ascending order the numbers identify the edge or the face, whichever cell it is seen from.
inline CornerNumbers sorted(CornerNumbers numbers)
{
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

inline Point position_of(const LatticePoint &point, int order)
{
  return {1. * point[0] / order, 1. * point[1] / order, 1. * point[2] / order};
}
} // namespace heaviside
