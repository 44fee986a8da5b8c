#pragma once

#include "spaces/potential_basis.h"

namespace heaviside
{
/// Ever coarser spaces that lie within each other, for a multigrid. *Level* 0 is the given space. The others have
/// degree 1: first on the same mesh, then on the meshes of its cells' parents. Every rank must take part in each call.
class Hierarchy
{
public:
  explicit Hierarchy(const Space &finest)
    : spaces{&finest}
  {
  }

  /// Adds a coarser level. Returns false if there is none.
  bool coarsen();

  int last_level() const { return static_cast<int>(spaces.size()) - 1; }
  const Space &space(int level) const { return *spaces[level]; }

  /// The values of the fields of level + 1, which are the columns of `basis`, on these owned edges of `level`.
  SparseMatrix on_edges(int level, const std::vector<int> &edges, const SparseMatrix &basis) const;

  /// The functions `coarser` of level + 1, in the factors of the same selection `functions` on `level`.
  SparseMatrix in_factors(int level, const PotentialBasis::Functions &functions,
                          const PotentialBasis::Functions &coarser) const;

  /// The fields of a basis on `level`, in the edge unknowns of level 0.
  SparseMatrix on_finest(int level, SparseMatrix basis) const;

private:
  /// The matrix from the nodes or edges of level + 1 to these owned ones of `level`.
  SparseMatrix interpolation(int level, Space::Unknowns Space::*kind, const std::vector<int> &rows) const;

  std::vector<const Space *> spaces;
  std::vector<std::unique_ptr<const Mesh>> own_meshes;
  std::vector<std::unique_ptr<const Space>> own_spaces;
};
} // namespace heaviside
