#pragma once

#include "spaces/space.h"

#include <heaviside/algebra/sparse_matrix.h>

#include <limits>

namespace heaviside
{
class DisjointSets;

/// The end of a range of contrast ranks that includes the weakest material.
constexpr int all_contrast_ranks = std::numeric_limits<int>::max();

/// A surface on which a potential is constant.
struct Equipotential
{
  /// Faces of the coarse mesh. Where two surfaces meet, the rim belongs to the earlier one.
  std::vector<int> faces;
  /// Whether the potential on the surface is given. Otherwise it is one unknown.
  bool is_fixed = true;
  /// Further vertices, edges and faces that belong to the surface, as entities.
  std::vector<int> entities;
};

/// A basis of the nodal space that stays accurate whatever the contrast between the materials.
///
/// In the plain nodal basis, the potential of a piece of copper in air is set by a sum of matrix rows in which the
/// copper's entries cancel, and their rounding errors outweigh the air's entries. So the cells are sorted by *contrast
/// rank*: 0 for the best conductor, and higher for each material that is much weaker.
///
/// For each contrast rank, take the connected pieces that the cells up to that contrast rank form. In each piece one
/// unknown, its *leader*, has its function replaced by the function that is 1 on the whole piece. The gradient of that
/// function is exactly zero in the piece, and every other unknown there becomes the potential relative to the leader's.
/// A fixed surface leads the piece that it touches, which extends its function over a conductor that ends in a gap.
class PotentialBasis
{
public:
  /// A selection of the basis functions whose factors are unknown. Each is a column of both matrices.
  struct Functions
  {
    /// P: the functions' values at the nodes.
    SparseMatrix values;
    /// G P: the functions' gradients, in edge unknowns.
    SparseMatrix gradients;
    /// For each column that this rank owns, the lowest contrast rank of a cell in which its function has a gradient.
    std::vector<int> contrast_ranks;
    /// For each column that this rank owns, the global indices of two nodes. In any sum of the functions, the column's
    /// factor is the value at the first node less that at the second, its leader's. Without a leader the second is -1.
    std::vector<std::array<int, 2>> anchors;
    /// Makes the same selection in another space on the same coarse mesh.
    std::function<Functions(const Space &)> in_space;
  };

  /// `contrast_ranks` has one entry for each coarse cell, and may go on with the faces as in Media. If it is empty, the
  /// basis is the plain nodal one, with a single function for each surface.
  PotentialBasis(const Space &space, const std::vector<int> &contrast_ranks,
                 const std::vector<Equipotential> &surfaces);

  /// The unknown functions whose entry in `Functions::contrast_ranks` lies in [begin, end).
  Functions functions(int begin = 0, int end = all_contrast_ranks) const;

  /// The unknown functions of the surfaces, and of the entities for which `is_marked` holds.
  Functions functions_on(const std::vector<bool> &is_marked) const;

  /// The nodal function that is 1 on a surface and on all that it leads, and 0 on the other fixed surfaces.
  Vector indicator(int surface) const;

  /// The nodal function that is 1 at one vertex of a surface, and 0 at all other nodes.
  Vector contact(int surface) const;

  /// For each connected piece of the domain that touches no fixed surface, the function that is 1 on that piece. The
  /// potential there is known only up to a constant, so `functions` leaves out the piece's leader, which holds it at 0.
  std::vector<Vector> unanchored_pieces() const;

private:
  /// A *site* is an entity of the coarse mesh, or one of the surfaces, which are numbered after the entities. A tie
  /// names the leader of a site's nodes, and the contrast rank at which the site joined that leader's piece. Only
  /// vertices and surfaces lead, and a leader may itself be tied to another at a higher contrast rank.
  struct Tie
  {
    int leader = -1;
    int contrast_rank = -1;
  };

  /// The same ties in another space.
  PotentialBasis(const PotentialBasis &other, const Space &space);

  /// For each site that may lead, the global index of the node at one of its vertices.
  std::vector<int> nodes_of_leaders() const;
  /// The functions of all sites that are wanted and not fixed.
  Functions select(const std::function<bool(int)> &is_wanted) const;
  Functions build(const std::vector<bool> &is_chosen) const;
  /// Adds the cells of one contrast rank to `pieces`, and ties their sites to a leader. `leaders` holds the leader of
  /// each piece, before and after.
  void tie_contrast_rank(int contrast_rank, const std::vector<int> &contrast_ranks, DisjointSets &pieces,
                         std::vector<int> &leaders);
  bool is_fixed(int site) const;
  int site_of_node(int node) const { return site_of_entity[space.nodes.entities[node]]; }
  Vector indicator_of_site(int site) const;

  const Space &space;
  int n_entities;
  std::vector<bool> is_surface_fixed;
  /// The site of each entity: the surface that it lies on, or else the entity itself.
  std::vector<int> site_of_entity;
  std::vector<Tie> ties;
};
} // namespace heaviside
