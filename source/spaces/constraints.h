#pragma once

#include "algebra/matrix_storage.h"

#include <functional>
#include <unordered_map>

namespace heaviside
{
/// The constraints on hanging nodes or edges. An unknown *hangs* if it lies on a face or an edge of a coarser
/// neighbour. To keep the field continuous, its value must be that of the neighbour's polynomial there: a weighted sum
/// of the neighbour's unknowns, its *masters*. Masters never hang themselves. All indices are local.
class Constraints
{
public:
  /// Pairs of an index and its weight.
  using Row = std::vector<std::pair<int, double>>;

  bool is_hanging(int index) const { return !rows.empty() && rows.count(index) > 0; }

  /// Makes an unknown hang on the masters in `row`, unless it hangs already.
  void add(int index, const Row &row) { rows.emplace(index, row); }

  /// The owned vector with its hanging entries set from their masters. Every rank must take part.
  Vector apply(const IndexMap &map, const Vector &owned) const;

  /// The owned vector with zeros as its hanging entries.
  Vector zero(const Vector &owned) const;

  /// Adds the entries of a basis at a local index to the open, empty matrix row of `basis`. `add_true_row` does that
  /// for an unknown that does not hang. The row of a hanging one is the weighted sum of its masters' rows.
  void expand(int index, const std::function<void(int, SparseRows &)> &add_true_row, SparseRows &basis) const;

  /// Set this for nodes, whose weights add up to 1. The sums are then taken so that a constant stays exactly constant.
  bool keeps_constants = false;

private:
  std::unordered_map<int, Row> rows;
};
} // namespace heaviside
