#pragma once

#include "spaces/potential_basis.h"

namespace heaviside
{
/// The fields of degree 1 within a space of higher degree, as the coarse bases of a TwoLevelCycle. The mesh must have
/// no hanging nodes. Every rank must take part in each call.
class LowestOrder
{
public:
  explicit LowestOrder(const Space &space);

  /// The edge functions of degree 1 on the cotree, in the space's edge unknowns.
  SparseMatrix cotree(const SpanningTree &tree) const;

  /// The functions of degree 1 that `functions` span, in the factors of those.
  SparseMatrix potentials(const PotentialBasis::Functions &functions) const;

private:
  const Space &space;
  /// The space of degree 1 on the same mesh.
  std::unique_ptr<const Space> lowest;
};
} // namespace heaviside
