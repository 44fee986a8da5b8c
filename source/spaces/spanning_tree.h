#pragma once

#include "mesh/topology.h"
#include "spaces/space.h"

namespace heaviside
{
/// A spanning tree of the subgrid's edges, in which each connected piece of wall counts as one node.
///
/// It is grown on the coarse mesh: through the walls first, then through the cells by contrast rank, the conductors
/// before the insulators. `Space::cotree` then ties each other node to the rim of the coarse entity that it lies in.
class SpanningTree
{
public:
  /// `is_wall` is indexed by entity, `contrast_ranks` by coarse cell. Each seed gives another tree.
  SpanningTree(const CoarseMesh &mesh, std::vector<bool> is_wall, const std::vector<int> &contrast_ranks, int seed);

  /// The curl-free fields that the tree leaves on the cotree.
  Loops loops() const;

  const CoarseMesh &mesh;
  /// By entity: the walls, and the coarse edges of the tree.
  std::vector<bool> is_excluded;
  /// By vertex: a strict order that depends on the seed, for the choices on which neighbouring cells must agree.
  std::vector<int> order;
};

/// The edge vector whose dot product with a field is the field's line integral along a path of coarse edges.
Vector path_integral(const Space &space, const std::vector<DirectedEdge> &path);
} // namespace heaviside
