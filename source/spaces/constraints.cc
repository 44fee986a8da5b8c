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

void Constraints::expand(int index, const std::function<void(int, SparseRows &)> &add_true_row, SparseRows &basis) const
{
  if (!is_hanging(index))
    return add_true_row(index, basis);
  std::map<int, double> sums;
  for (const auto &[master, weight] : rows.at(index))
  {
    SparseRows row;
    add_true_row(master, row);
    for (std::size_t k = 0; k < row.columns.size(); ++k)
      sums[row.columns[k]] += weight * row.values[0][k];
  }
  for (const auto &[column, sum] : sums)
    basis.add(column, keeps_constants && std::abs(sum - 1) < 1e-13 ? 1 : sum);
}
} // namespace heaviside
