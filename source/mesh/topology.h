#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// For each entity, the number of the connected piece of the given faces that it lies on, or -1.
std::vector<int> surface_pieces(const CoarseMesh &mesh, const std::vector<int> &faces);

/// For each entity, the number of the connected piece of the domain that it lies in.
std::vector<int> domain_pieces(const CoarseMesh &mesh);

/// A step along an edge of the coarse mesh.
struct DirectedEdge
{
  int entity = -1;
  int from = -1;
};

/// For each vertex the step by which a spanning forest reaches it; none for the roots and for what is out of reach.
///
/// Prim's algorithm: it takes the edges of the lowest rank first, breadth first among equals, and none of negative
/// rank. `ranks` is indexed by entity. Each start that is not yet reached roots a new tree.
std::vector<DirectedEdge> grow_forest(const CoarseMesh &mesh, const std::vector<int> &costs,
                                      const std::vector<int> &starts);

/// How many independent curl-free fields vanish on the given edges, which must span the vertices, and a point on
/// one of them. These fields circle holes. Both lists are indexed by entity; only what is inside counts.
struct Loops
{
  int count = 0;
  Point position{};
  /// The field through that point, by entity, along each edge towards its higher vertex. It is empty unless all of its
  /// values are small whole numbers.
  std::vector<int> field;
};
Loops find_loops(const CoarseMesh &mesh, const std::vector<bool> &is_zero, const std::vector<bool> &is_inside);
} // namespace heaviside
