#pragma once

#include "mesh/topology.h"
#include "spaces/space.h"

namespace heaviside
{
/// The tree of the tree-cotree split, equation (21) of the paper: a spanning tree of the edges, in which each connected
/// piece of wall with A×n = 0 counts as one node.
///
/// This class grows it on the coarse mesh: through the walls first, then through the cells by contrast rank, the
/// conductors before the insulators. That order keeps the gauged matrix well conditioned. `Space::cotree` then ties
/// each other node to the rim of the coarse entity that it lies in.
class SpanningTree
{
public:
  /// `is_wall` is indexed by entity, `contrast_ranks` as in Media. Each seed gives another tree.
  SpanningTree(const CoarseMesh &mesh, std::vector<bool> is_wall, const std::vector<int> &contrast_ranks, int seed);

  /// The curl-free fields that vanish on the tree and the walls. The gauge leaves these undetermined.
  Loops loops() const;

  const CoarseMesh &mesh;
  /// For each entity, whether it is kept out of the cotree: because it lies on a wall, or is a coarse edge of the tree.
  std::vector<bool> is_excluded;
  /// Each vertex's place in an order that depends on the seed. Neighbouring cells use it for the choices on which they
  /// must agree.
  std::vector<int> order;
};

/// The edge vector whose dot product with a field is the field's line integral along a path of coarse edges.
Vector path_integral(const Space &space, const std::vector<DirectedEdge> &path);
} // namespace heaviside
