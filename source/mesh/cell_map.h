#pragma once

#include "mesh/reference_cell.h"

#include <optional>

namespace heaviside
{
/// The geometry of one cell: the polynomial map from its reference cell into space that passes through the cell's
/// nodes. The *straight cell* is the image under the map of order 1 through the same corners. A cell that differs from
/// it is *curved*.
class CellMap
{
public:
  /// The nodes are the images of the reference cell's lattice of order 1, 2 or 3.
  CellMap(Shape shape, std::vector<Point> cell_nodes);

  /// The position and the Jacobian at a point of the reference cell.
  MappedPoint operator()(const Point &reference) const;

  const ReferenceCell &reference_cell() const { return *cell; }
  int order() const { return lattice_order; }
  const std::vector<Point> &nodes() const { return points; }
  const Point &corner(int index) const { return points[cell->corner_index(index, lattice_order)]; }

  /// The nodes that give this map at another order. A lower order loses some of the curvature.
  std::vector<Point> nodes_of_order(int new_order) const;

  /// The position of a point of the reference cell in the straight cell.
  Point straight(const Point &reference) const;

  /// The reference coordinates of a position, if the cell holds it.
  std::optional<Point> locate(const Point &position) const;

  /// No position that `locate` finds lies further than this outside the box round the nodes.
  double margin() const;

  /// The least and the largest determinant of the Jacobian, among samples on a lattice of the reference cell.
  std::pair<double, double> determinant_range() const;

  Point centre() const { return middle; }
  bool is_curved() const { return curved; }
  /// Whether the Jacobian is the same throughout the cell.
  bool is_affine() const { return affine.has_value(); }

private:
  /// How far a node lies from its place in the straight cell.
  double departure_of(std::size_t node) const;
  /// These three evaluate the map, and give the position as an offset from the first node.
  MappedPoint on_hexahedron(const Point &reference) const;
  MappedPoint on_quadratic_tetrahedron(const Point &reference) const;
  MappedPoint on_simplices(const Point &reference) const;

  const ReferenceCell *cell;
  std::vector<Point> points;
  int lattice_order = 1;
  Point middle{};
  bool curved = false;
  /// The position and the Jacobian at the reference cell's origin, if the map is affine.
  std::optional<MappedPoint> affine;
};
} // namespace heaviside
