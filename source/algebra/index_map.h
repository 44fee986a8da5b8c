#pragma once

#include <heaviside/algebra/vector.h>

#include <memory>

namespace heaviside
{
/// The unknowns that a rank works with: the range that it owns, followed by ghosts that other ranks own.
/// A *local* index counts through both. Every rank must take part in construction and in each exchange.
class IndexMap
{
public:
  /// The ranks own consecutive ranges. `needed` lists global indices, in any order; those not owned become ghosts.
  explicit IndexMap(int n_owned = 0, const std::vector<int> &needed = {});

  int n_owned() const { return owned_count; }
  int n_local() const { return owned_count + static_cast<int>(ghosts.size()); }
  int n_global() const { return global_count; }
  int first_owned() const { return first; }
  /// Whether any rank has.
  bool has_ghosts() const { return exchange != nullptr; }

  int global(int local_index) const
  {
    return local_index < owned_count ? first + local_index : ghosts[local_index - owned_count];
  }
  int local(int global_index) const;

  /// Appends the ghosts' values to the owned ones.
  Vector::Part with_ghosts(Vector::Part owned) const;
  Vector with_ghosts(const Vector &owned) const;

  /// Adds the ghosts' values to their owners', and drops them.
  Vector::Part summed(Vector::Part local_values) const;

  /// The same with the largest of the values, which must not be negative.
  Vector::Part largest(Vector::Part local_values) const;

private:
  struct Exchange;

  int first = 0;
  int owned_count = 0;
  int global_count = 0;
  std::vector<int> ghosts;
  /// None on a single rank.
  std::shared_ptr<const Exchange> exchange;
};
} // namespace heaviside
