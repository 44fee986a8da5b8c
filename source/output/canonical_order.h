#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Sorts the values that the ranks own by their integer *keys*, so that each rank holds one *stretch* of the sorted
/// whole, and carries them back. With keys that do not depend on the partition, a checkpoint can resume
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

  /// How many values this rank owns, and the length of its stretch.
  int n_owned() const { return static_cast<int>(places.size()); }
  std::size_t stretch_size() const { return used.size(); }

  Vector::Part to_stretch(const Vector::Part &owned) const;
  Vector::Part from_stretch(const Vector::Part &stretch) const;

private:
  IndexMap map;
  /// The local index in `map` of each of this rank's values.
  std::vector<int> places;
  Vector::Part signs;
  /// The local indices in `map` of the keys in this stretch that any rank uses, in ascending order.
  std::vector<int> used;
};
} // namespace heaviside
