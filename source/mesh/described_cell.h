#pragma once

#include "mesh/cell_map.h"

#include <heaviside/mesh/mesh_source.h>

#include <functional>

namespace heaviside
{
/// The shape and the order of a cell in a MeshDescription, which both follow from the number of its nodes.
struct CellKind
{
  /// A pyramid has no shape here, since it is always split and needs no reference cell.
  std::optional<Shape> shape;
  int order = 0;

  /// The order is 0 if no cell has that many nodes.
  static CellKind of(std::size_t n_nodes);

  /// The lattice of the given order in a cell of this shape, in the order in which a description lists the nodes.
  std::vector<LatticePoint> lattice(int lattice_order) const;

  /// The corners round each face, from the corner that has the lowest of the given `numbers`.
  std::vector<std::vector<int>> rims(const std::vector<int> &numbers) const;

  /// Cuts a cell whose corners have these `numbers` in the mesh into tetrahedra, and gives the corners of each. They
  /// are the cones from the lowest corner over the faces that lie opposite. A quadrangle is cut through its own lowest
  /// corner, so both of its cells cut it alike.
  std::vector<std::array<int, 4>> tetrahedra(const std::vector<int> &numbers) const;
};

/// The map of the cell with these nodes, whose positions are multiplied by `length_unit`. The cell must not be a
/// pyramid.
CellMap map_of(const MeshDescription &mesh, const std::vector<int> &nodes, double length_unit = 1);

/// The regions of a mesh after its cells are cut up: cell c becomes the cells from first_piece(c) up to, but without,
/// first_piece(c + 1).
std::vector<MeshDescription::Region> regions_of_pieces(std::vector<MeshDescription::Region> regions,
                                                       const std::function<int(int)> &first_piece);
} // namespace heaviside
