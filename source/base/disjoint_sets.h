#pragma once

#include <boost/pending/disjoint_sets.hpp>

namespace heaviside
{
/// Finds connected pieces (union-find). Each number below `size` starts as a piece of its own, and `unite` joins two
/// pieces.
class DisjointSets
{
public:
  explicit DisjointSets(std::size_t size)
    : sets(size)
  {
  }

  void unite(int first, int second) { sets.union_set(first, second); }

  /// Returns the member that stands for `member`'s whole piece, until the next call of `unite`.
  int find(int member) { return sets.find_set(member); }

private:
  boost::disjoint_sets_with_storage<> sets;
};
} // namespace heaviside
