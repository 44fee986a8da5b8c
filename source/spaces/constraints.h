#pragma once

#include "algebra/matrix_storage.h"

#include <functional>
#include <unordered_map>

namespace heaviside
{
/// The values of hanging nodes or edges: those that the coarser neighbour's polynomial has there. Its unknowns, the
/// *masters*, never hang themselves. All indices are local.
class Constraints
{
public:
  using Row = std::vector<std::pair<int, double>>;

  bool is_hanging(int index) const { return rows.count(index) > 0; }

  /// The first row for an index stays.
  void add(int index, const Row &row) { rows.emplace(index, row); }

  /// Overwrites the hanging entries of an owned vector. Every rank must take part.
  Vector apply(const IndexMap &map, const Vector &owned) const;

  Vector zero(const Vector &owned) const;

  /// A basis's row at a local index, from its rows at the true ones.
  Row expand(int index, const std::function<Row(int)> &true_row) const;

  /// Nodes' weights add up to 1. Their rows are then summed so that a constant stays exactly that.
  bool keeps_constants = false;

private:
  std::unordered_map<int, Row> rows;
};
} // namespace heaviside
