#include "algebra/matrix_storage.h"

#include <algorithm>
#include <functional>

namespace heaviside
{
namespace
{
using Part = Vector::Part;
} // namespace

SparseMatrix::SparseMatrix(Storage contents)
  : data(std::make_shared<Storage>(std::move(contents)))
{
}

int SparseMatrix::n_rows() const
{
  return data->rows.n_global();
}

int SparseMatrix::n_columns() const
{
  return data->columns.n_global();
}

int SparseMatrix::n_owned_rows() const
{
  return data->rows.n_owned();
}

int SparseMatrix::n_owned_columns() const
{
  return data->columns.n_owned();
}

bool SparseMatrix::is_symmetric() const
{
  return data->is_symmetric;
}

bool SparseMatrix::is_complex() const
{
  return data->entries.values.size() > 1;
}

SparseMatrix::Entries SparseMatrix::entries() const
{
  Entries result{{}, {}, Vector(data->entries.values)};
  result.rows.reserve(data->entries.columns.size());
  result.columns.reserve(data->entries.columns.size());
  for_each_entry(
      [&](int row, int column, Complex /*value*/)
      {
        result.rows.push_back(row);
        result.columns.push_back(column);
      });
  return result;
}

void SparseMatrix::for_each_entry(const std::function<void(int, int, Complex)> &visit) const
{
  const SparseRows &stored = data->entries;
  for (int row = 0; row < stored.n_rows(); ++row)
    for (std::size_t k = stored.starts[row]; k < stored.starts[row + 1]; ++k)
    {
      const int i = data->rows.global(row);
      const int j = data->columns.global(stored.columns[k]);
      const bool is_upper = data->is_symmetric && j > i;
      visit(is_upper ? j : i, is_upper ? i : j, {stored.values[0][k], is_complex() ? stored.values[1][k] : 0});
    }
}

std::vector<double> SparseMatrix::elimination_keys() const
{
  return data->elimination_keys.empty() ? Part(n_owned_rows(), 0.) : data->elimination_keys;
}

SparseMatrix matrix_from_owned_rows(SparseRows rows, int n_owned_columns)
{
  const IndexMap row_map(rows.n_rows());
  const IndexMap column_map(n_owned_columns, rows.columns);
  column_map.localise(rows.columns);
  return SparseMatrix({row_map, column_map, std::move(rows), false});
}

Vector diagonal(const SparseMatrix &matrix)
{
  const SparseMatrix::Storage &storage = matrix.storage();
  const SparseRows &entries = storage.entries;
  std::vector<Part> parts;
  for (const Part &values : entries.values)
  {
    Part share(storage.rows.n_local(), 0.);
    for (int row = 0; row < entries.n_rows(); ++row)
      for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
        if (storage.columns.global(entries.columns[k]) == storage.rows.global(row))
          share[row] += values[k];
    parts.push_back(storage.rows.summed(std::move(share)));
  }
  return Vector(std::move(parts));
}

std::array<Part, 2> largest_entries(const SparseMatrix &matrix)
{
  const SparseMatrix::Storage &storage = matrix.storage();
  const SparseRows &entries = storage.entries;
  const auto for_each = [&](const auto &visit)
  {
    for (const Part &values : entries.values)
      for (int row = 0; row < entries.n_rows(); ++row)
        for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
          visit(row, entries.columns[k], std::abs(values[k]));
  };
  Part rows(storage.rows.n_local(), 0.);
  for_each([&](int row, int, double size) { rows[row] = std::max(rows[row], size); });
  rows = storage.rows.largest(std::move(rows));
  const Part divisors = storage.rows.with_ghosts(rows);
  Part columns(storage.columns.n_local(), 0.);
  for_each([&](int row, int column, double size)
           { columns[column] = std::max(columns[column], size / divisors[row]); });
  return {rows, storage.columns.largest(std::move(columns))};
}

SparseMatrix scale(SparseMatrix matrix, const Part &rows, const Part &columns)
{
  if (matrix.data.use_count() > 1)
    matrix = SparseMatrix(*matrix.data);
  const Part row_factors = matrix.data->rows.with_ghosts(rows);
  const Part column_factors = matrix.data->columns.with_ghosts(columns);
  SparseRows &entries = matrix.data->entries;
  for (Part &values : entries.values)
    for (int row = 0; row < entries.n_rows(); ++row)
      for (std::size_t k = entries.starts[row]; k < entries.starts[row + 1]; ++k)
        values[k] = values[k] * row_factors[row] * column_factors[entries.columns[k]];
  return matrix;
}
} // namespace heaviside
