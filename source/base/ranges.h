#pragma once

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
/// A range of so many entries of a vector is worth a thread's while, and stays in its cache.
constexpr std::size_t range_length = 16384;

/// How many ranges of `length` cover `size` indices.
inline int count_ranges(std::size_t size, std::size_t length = range_length)
{
  return static_cast<int>((size + length - 1) / length);
}

/// Cuts the indices below `size` into ranges of `length`, and calls visit(begin, end) for each on this rank's threads.
/// The ranges do not depend on the number of threads.
template <typename Visit>
void for_each_range(std::size_t size, const Visit &visit, std::size_t length = range_length)
{
  if (size <= length)
    visit(std::size_t(0), size);
  else
    parallel::for_each_task(count_ranges(size, length),
                            [&](int range) { visit(range * length, std::min((range + 1) * length, size)); });
}

/// Calls visit(index) for each index below `size`, on this rank's threads.
template <typename Visit>
void for_each_index(std::size_t size, const Visit &visit, std::size_t length = range_length)
{
  for_each_range(
      size,
      [&](std::size_t begin, std::size_t end)
      {
        for (std::size_t index = begin; index < end; ++index)
          visit(index);
      },
      length);
}

/// Adds up sum_of(begin, end) over the ranges, in their order, so that the rounding does not depend on the threads.
template <typename Sum>
double sum_over_ranges(std::size_t size, const Sum &sum_of)
{
  if (size <= range_length)
    return sum_of(std::size_t(0), size);
  std::vector<double> shares(count_ranges(size));
  for_each_range(size, [&](std::size_t begin, std::size_t end) { shares[begin / range_length] = sum_of(begin, end); });
  double sum = 0;
  for (const double share : shares)
    sum += share;
  return sum;
}
} // namespace heaviside
