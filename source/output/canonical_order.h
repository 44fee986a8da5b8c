#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Carries this rank's share of some values to the first rank and back, in the order of their keys.
class CanonicalOrder
{
public:
  /// The keys of all ranks are distinct, and lie below `n_keys`. Values are multiplied by their signs, if there are
  /// any.
  CanonicalOrder(double n_keys, std::vector<int> keys, Vector::Part signs = {});

  /// Ranks after ranks.
  static CanonicalOrder as_they_lie(int n_owned);

  /// Cells go by their coarse cell, their level, and their place. Unknowns go by the last cell that they lie in, and
  /// take its orientation.
  static CanonicalOrder of_unknowns(const Space &space, bool are_edges);
  static CanonicalOrder of_samples(const Mesh &mesh, const std::vector<int> &cells, int per_cell);

  /// Of this rank's share, and on the first rank of the whole.
  int n_owned() const { return static_cast<int>(places.size()); }
  std::size_t size() const { return used.size(); }

  Vector::Part gather(const Vector::Part &owned) const;
  Vector::Part scatter(const Vector::Part &whole) const;

private:
  IndexMap map;
  std::vector<int> places;
  Vector::Part signs;
  std::vector<int> used;
};
} // namespace heaviside
