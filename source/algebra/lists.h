#pragma once

#include "base/ranges.h"

#include <boost/range/iterator_range_core.hpp>

#include <numeric>

namespace heaviside
{
/// Many short lists of indices in one array, which takes far less memory than a vector for each.
class Lists
{
public:
  using List = boost::iterator_range<const int *>;

  Lists() = default;

  /// Makes `size` lists on this rank's threads. append(index, entries) must add the entries of one list at the end.
  template <typename Append>
  Lists(std::size_t size, const Append &append)
    : starts(size + 1, 0)
  {
    constexpr std::size_t length = 2048;
    std::vector<std::vector<int>> ranges(count_ranges(size, length));
    for_each_index(
        size,
        [&](std::size_t index)
        {
          std::vector<int> &range = ranges[index / length];
          const std::size_t before = range.size();
          append(static_cast<int>(index), range);
          starts[index + 1] = range.size() - before;
        },
        length);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    entries.reserve(starts.back());
    for (const std::vector<int> &range : ranges)
      entries.insert(entries.end(), range.begin(), range.end());
  }

  int size() const { return static_cast<int>(starts.size()) - 1; }
  List operator[](int index) const { return {entries.data() + starts[index], entries.data() + starts[index + 1]}; }

  /// For each index below `n_indices`, the lists that hold it, in ascending order.
  Lists transposed(int n_indices) const
  {
    Lists result;
    result.starts.assign(n_indices + 2, 0);
    for (const int entry : entries)
      ++result.starts[entry + 2];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    result.entries.resize(entries.size());
    for (int list = 0; list < size(); ++list)
      for (const int entry : (*this)[list])
        result.entries[result.starts[entry + 1]++] = list;
    result.starts.pop_back();
    return result;
  }

private:
  std::vector<std::size_t> starts = {0};
  std::vector<int> entries;
};
} // namespace heaviside
