#pragma once

#include "mesh/cell_map.h"

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// What the number of a described cell's nodes tells.
struct CellKind
{
  /// None for a pyramid, which is always split.
  std::optional<Shape> shape;
  int order = 0;

  /// The order is 0 if no cell has that many nodes.
  static CellKind of(std::size_t n_nodes);

  /// The points that its nodes stand for, in the lattice of the given order.
  std::vector<LatticePoint> lattice(int lattice_order) const;
};

/// Of a cell that is no pyramid, with the positions of its nodes times `length_unit`.
CellMap map_of(const MeshDescription &mesh, const std::vector<int> &nodes, double length_unit = 1);
} // namespace heaviside
