#pragma once

#include <heaviside/algebra/vector.h>

#include <memory>

namespace heaviside
{
/// The unknowns that a rank works with: the range that it owns, followed by its *ghosts*, which other ranks own, in
/// ascending order. A *local* index counts through both, and a *global* index through the owned unknowns of all ranks.
/// Every rank must take part in construction and in each exchange.
class IndexMap
{
public:
  /// The ranks own consecutive ranges. `needed` lists global indices, in any order; those not owned become ghosts.
  explicit IndexMap(int n_owned = 0, const std::vector<int> &needed = {});

  int n_owned() const { return owned_count; }
  int n_local() const { return owned_count + static_cast<int>(ghosts.size()); }
  int n_global() const { return global_count; }
  int first_owned() const { return first; }
  /// Whether any rank, not only this one, has ghosts.
  bool has_ghosts() const { return exchange != nullptr; }

  int global(int local_index) const
  {
    return local_index < owned_count ? first + local_index : ghosts[local_index - owned_count];
  }
  /// The unknown must be owned by this rank or be one of its ghosts.
  int local(int global_index) const;
  /// Replaces such global indices by the local ones.
  void localise(std::vector<int> &indices) const;

  /// Appends the ghosts' values to the owned ones.
  Vector::Part with_ghosts(Vector::Part owned) const;
  Vector with_ghosts(const Vector &owned) const;

  /// Adds each ghost's value to its owner's, and returns the owned values.
  Vector::Part summed(Vector::Part local_values) const;

  /// Returns, for each owned unknown, the largest of the values that the ranks have for it.
  Vector::Part largest(Vector::Part local_values) const;

private:
  struct Exchange;

  int first = 0;
  int owned_count = 0;
  int global_count = 0;
  std::vector<int> ghosts;
  /// Null if no rank has ghosts, as on a single rank.
  std::shared_ptr<const Exchange> exchange;
};
} // namespace heaviside
