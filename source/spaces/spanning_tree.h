#pragma once

#include "mesh/topology.h"
#include "spaces/space.h"

namespace heaviside
{
/// A spanning tree of the subgrid's edges, in which each connected piece of wall counts as one node.
///
/// It is grown on the coarse mesh: through the walls first, then through the cells level by level, the conductors
/// before the insulators. Every other vertex is then tied towards the rim of the coarse edge, face or cell that it
/// lies in, and every other node towards the rim of its own edge, face or cell, along directions that depend on the
/// coarse entity alone. So the ranks need not communicate, and the tree is the same on any number of them. No tree
/// edge leads to a hanging node: its masters fix it.
class SpanningTree
{
public:
  /// `is_wall` is indexed by entity, `levels` by coarse cell. Each seed gives another tree.
  SpanningTree(const CoarseMesh &mesh, std::vector<bool> is_wall, const std::vector<int> &levels, int seed);

  /// For each local edge that does not hang, whether it is neither on a wall nor in the tree.
  std::vector<bool> cotree(const Space &space) const;

  /// The curl-free fields that the tree leaves on the cotree.
  Loops loops() const;

private:
  /// The direction in which the nodes of an entity are tied, and the end (0 or 2) that they are tied to.
  /// Only the allowed directions count.
  std::pair<int, int> comb(const CoarseMesh::Cell &cell, const std::array<int, 3> &entity,
                           const std::array<bool, 3> &is_allowed) const;

  const CoarseMesh &mesh;
  /// By entity: the walls, and the coarse edges of the tree.
  std::vector<bool> is_excluded;
  /// By vertex: a strict order, which makes neighbouring cells agree on the combs.
  std::vector<int> order;
};

/// The edge vector whose dot product with a field is the field's line integral along a path of coarse edges.
Vector path_integral(const Space &space, const std::vector<DirectedEdge> &path);
} // namespace heaviside
