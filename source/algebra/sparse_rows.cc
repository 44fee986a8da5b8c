#include "algebra/matrix_storage.h"
#include "base/kept_pages.h"
#include "base/ranges.h"

#include <cmath>

namespace heaviside
{
void SparseRows::drop_zeros()
{
  std::size_t kept = 0;
  std::size_t k = 0;
  for (int row = 0; row < n_rows(); ++row)
  {
    for (; k < starts[row + 1]; ++k)
      if (values.front()[k] != 0 || values.back()[k] != 0)
      {
        columns[kept] = columns[k];
        for (Vector::Part &part : values)
          part[kept] = part[k];
        ++kept;
      }
    starts[row + 1] = kept;
  }
  columns.resize(kept);
  columns.shrink_to_fit();
  for (Vector::Part &part : values)
  {
    part.resize(kept);
    part.shrink_to_fit();
  }
}

void SparseRows::accumulate(int column, double value)
{
  for (std::size_t k = starts.back(); k < columns.size(); ++k)
    if (columns[k] == column)
    {
      values[0][k] += value;
      return;
    }
  add(column, value);
}

void SparseRows::drop_below(double size)
{
  std::size_t kept = starts.back();
  for (std::size_t k = kept; k < columns.size(); ++k)
    if (std::abs(values[0][k]) >= size)
    {
      columns[kept] = columns[k];
      values[0][kept++] = values[0][k];
    }
  columns.resize(kept);
  values[0].resize(kept);
}

SparseRows SparseRows::concatenate(std::vector<SparseRows> ranges)
{
  if (ranges.size() == 1)
    return std::move(ranges[0]);
  SparseRows whole;
  std::size_t n_rows = 0;
  std::size_t n_entries = 0;
  for (const SparseRows &range : ranges)
  {
    n_rows += range.n_rows();
    n_entries += range.columns.size();
    whole.values.resize(range.values.size());
  }
  whole.starts.reserve(n_rows + 1);
  whole.columns.reserve(n_entries);
  for (Vector::Part &part : whole.values)
    part.reserve(n_entries);
  // The pages of the ranges that are done must go, or a large matrix would fill the memory twice.
  constexpr std::size_t entries_a_release = 1 << 24;
  std::size_t n_releases = 0;
  for (SparseRows &kept : ranges)
  {
    if (whole.columns.size() / entries_a_release > n_releases)
    {
      release_free_pages();
      ++n_releases;
    }
    const SparseRows range = std::move(kept);
    for (int row = 1; row <= range.n_rows(); ++row)
      whole.starts.push_back(whole.columns.size() + range.starts[row]);
    whole.columns.insert(whole.columns.end(), range.columns.begin(), range.columns.end());
    for (std::size_t part = 0; part < whole.values.size(); ++part)
      whole.values[part].insert(whole.values[part].end(), range.values[part].begin(), range.values[part].end());
  }
  return whole;
}

SparseRows SparseRows::build(int n_rows, const std::function<void(int, SparseRows &)> &fill)
{
  std::vector<SparseRows> ranges(std::max(count_ranges(n_rows), 1));
  for_each_range(n_rows,
                 [&](std::size_t begin, std::size_t end)
                 {
                   SparseRows rows;
                   for (auto row = static_cast<int>(begin); row < static_cast<int>(end); ++row)
                   {
                     fill(row, rows);
                     rows.end_row();
                   }
                   ranges[begin / range_length] = std::move(rows);
                 });
  return concatenate(std::move(ranges));
}
} // namespace heaviside
