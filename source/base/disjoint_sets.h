#pragma once

#include <boost/pending/disjoint_sets.hpp>

namespace heaviside
{
/// Connected pieces among the numbers below a given size.
class DisjointSets
{
public:
  explicit DisjointSets(std::size_t size)
    : sets(size)
  {
  }

  void unite(int first, int second) { sets.union_set(first, second); }

  /// One member that stands for the whole piece, until the next union.
  int find(int member) { return sets.find_set(member); }

private:
  boost::disjoint_sets_with_storage<> sets;
};
} // namespace heaviside
