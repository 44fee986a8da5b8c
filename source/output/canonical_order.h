#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Carries the ranks' shares of some values to the first rank and back. Each value has an integer *key*, and the first
/// rank holds them in the order of their keys. With keys that do not depend on the partition, a checkpoint can resume
/// on any number of ranks.
class CanonicalOrder
{
public:
  /// The keys of all ranks are distinct, and lie below `n_keys`. Values are multiplied by their signs, if there are
  /// any.
  CanonicalOrder(double n_keys, std::vector<int> keys, Vector::Part signs = {});

  /// Cells are ordered by their coarse cell, their refinement level, and their place. An unknown takes its key and its
  /// orientation from the last cell that it lies in.
  static CanonicalOrder of_unknowns(const Space &space, bool are_edges);
  static CanonicalOrder of_samples(const Mesh &mesh, const std::vector<int> &cells, int per_cell);

  /// The size of this rank's share and, on the first rank, the size of the whole.
  int n_owned() const { return static_cast<int>(places.size()); }
  std::size_t size() const { return used.size(); }

  Vector::Part gather(const Vector::Part &owned) const;
  Vector::Part scatter(const Vector::Part &whole) const;

private:
  IndexMap map;
  /// The local index in `map` of each of this rank's values.
  std::vector<int> places;
  Vector::Part signs;
  /// The keys that any rank uses, in ascending order. Only the first rank has them.
  std::vector<int> used;
};
} // namespace heaviside
