#pragma once

#include "spaces/space.h"

#include <heaviside/algebra/sparse_matrix.h>

#include <limits>

namespace heaviside
{
class DisjointSets;

/// A surface on which a potential is constant.
struct Equipotential
{
  /// Faces of the coarse mesh. Where two surfaces meet, the rim belongs to the earlier one.
  std::vector<int> faces;
  /// Whether its value is given; otherwise it is one unknown.
  bool is_fixed = true;
  /// Single vertices that belong to it.
  std::vector<int> vertices;
};

/// A basis of the nodal space that stays accurate whatever the contrast between the materials.
///
/// In the plain nodal basis, the potential of a piece of copper in air is set by a sum of rows in which the copper's
/// entries cancel, and their rounding errors outweigh the air's. So the cells are ranked in contrast ranks, the
/// strongest first. For each contrast rank, in each connected piece of the cells up to that contrast rank, one function
/// is replaced by the function that is 1 on the whole piece. Its gradient is exactly zero there, and every other
/// unknown of the piece becomes the potential above that *leader's*. A fixed surface leads the piece that it touches,
/// which extends its function over a conductor that ends in a gap.
class PotentialBasis
{
public:
  /// Some of the unknown functions, as columns.
  struct Functions
  {
    /// P: their nodal values.
    SparseMatrix values;
    /// G P: their gradients, in edge unknowns.
    SparseMatrix gradients;
    /// Of each owned column.
    std::vector<int> contrast_ranks;
  };

  /// `contrast_ranks` has one entry for each coarse cell, from 0 for the strongest. Without any, the basis is the plain
  /// one.
  PotentialBasis(const Space &space, const std::vector<int> &contrast_ranks,
                 const std::vector<Equipotential> &surfaces);

  /// The unknown functions whose strongest cell with a gradient is of a contrast rank in [begin, end).
  Functions functions(int begin = 0, int end = std::numeric_limits<int>::max()) const;

  /// The unknown functions of the surfaces and of the marked entities.
  Functions functions_on(const std::vector<bool> &is_marked) const;

  /// The nodal function that is 1 on a surface and on all that it leads, and 0 on the other fixed surfaces.
  Vector indicator(int surface) const;

  /// 1 at one node of a surface, 0 at the others.
  Vector contact(int surface) const;

  /// The function that is 1 on each piece of the domain without a fixed surface. One node of each is held at 0.
  std::vector<Vector> unanchored_pieces() const;

private:
  /// The ties that bind a site to its leader. Sites are the coarse mesh's entities, followed by the surfaces; all
  /// nodes of an entity have the same leader, and only vertices and surfaces lead.
  struct Tie
  {
    int leader = -1;
    int contrast_rank = -1;
  };

  Functions select(const std::function<bool(int)> &is_wanted) const;
  void tie_contrast_rank(int contrast_rank, const std::vector<int> &contrast_ranks, DisjointSets &pieces,
                         std::vector<int> &leaders);
  bool is_fixed(int site) const;
  int site_of_node(int node) const { return site_of_entity[space.nodes.entities[node]]; }
  Vector indicator_of_site(int site) const;

  const Space &space;
  int n_entities;
  std::vector<bool> is_surface_fixed;
  /// The entity itself, or the surface that it lies on.
  std::vector<int> site_of_entity;
  std::vector<Tie> ties;
};
} // namespace heaviside
