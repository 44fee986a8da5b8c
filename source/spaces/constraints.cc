#include "spaces/constraints.h"

#include <map>

namespace heaviside
{
Vector Constraints::apply(const IndexMap &map, const Vector &owned) const
{
  std::vector<Vector::Part> parts = map.with_ghosts(owned).parts();
  for (Vector::Part &values : parts)
  {
    for (const auto &[index, row] : rows)
    {
      const double base = keeps_constants ? values[row[0].first] : 0;
      values[index] = base;
      for (const auto &[master, weight] : row)
        values[index] += weight * (values[master] - base);
    }
    values.resize(map.n_owned());
  }
  return Vector(std::move(parts));
}

Vector Constraints::zero(const Vector &owned) const
{
  std::vector<Vector::Part> parts = owned.parts();
  for (Vector::Part &values : parts)
    for (const auto &entry : rows)
      if (entry.first < static_cast<int>(values.size()))
        values[entry.first] = 0;
  return Vector(std::move(parts));
}

Constraints::Row Constraints::expand(int index, const std::function<Row(int)> &true_row) const
{
  const auto entry = rows.find(index);
  if (entry == rows.end())
    return true_row(index);
  std::map<int, double> sums;
  for (const auto &[master, weight] : entry->second)
    for (const auto &[column, value] : true_row(master))
      sums[column] += weight * value;
  Row result;
  for (const auto &[column, sum] : sums)
    result.emplace_back(column, keeps_constants && std::abs(sum - 1) < 1e-13 ? 1 : sum);
  return result;
}
} // namespace heaviside
