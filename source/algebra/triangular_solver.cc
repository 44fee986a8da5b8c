#include "algebra/triangular_solver.h"

#include "algebra/lists.h"

#include <stdexcept>

namespace heaviside
{
TriangularSolver::TriangularSolver(SparseMatrix basis, const std::vector<bool> &is_chosen)
  : matrix(std::move(basis))
{
  const SparseRows &rows = matrix.storage().entries;
  const IndexMap &columns = matrix.storage().columns;
  const auto append_columns = [&](int row, std::vector<int> &list)
  {
    if (is_chosen[row])
      list.insert(list.end(), rows.columns.data() + rows.starts[row], rows.columns.data() + rows.starts[row + 1]);
  };
  const Lists rows_of_column = Lists(rows.n_rows(), append_columns).transposed(columns.n_local());
  std::vector<int> n_open(rows.n_rows(), 0);
  std::vector<int> ready;
  for (int row = 0; row < rows.n_rows(); ++row)
  {
    n_open[row] = is_chosen[row] ? static_cast<int>(rows.starts[row + 1] - rows.starts[row]) : 0;
    if (n_open[row] == 1)
      ready.push_back(row);
  }

  std::vector<bool> is_known(columns.n_local(), false);
  const auto learn = [&](int column)
  {
    is_known[column] = true;
    for (const int row : rows_of_column[column])
      if (--n_open[row] == 1)
        ready.push_back(row);
  };
  for (double n_left = columns.n_global(); n_left > 0;)
  {
    Vector::Part is_new(columns.n_local(), 0.);
    auto &round = rounds.emplace_back();
    while (!ready.empty())
    {
      const int row = ready.back();
      ready.pop_back();
      for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        if (!is_known[rows.columns[k]])
        {
          round.emplace_back(row, k);
          is_new[rows.columns[k]] = 1;
          learn(rows.columns[k]);
        }
    }
    const double n_found = parallel::sum(static_cast<double>(round.size()));
    if (n_found == 0)
      throw std::logic_error("the spanning tree does not reach every node");
    n_left -= n_found;
    is_new = columns.with_ghosts(columns.summed(std::move(is_new)));
    for (int column = 0; column < columns.n_local(); ++column)
      if (is_new[column] != 0 && !is_known[column])
        learn(column);
  }
}

Vector TriangularSolver::solve(const Vector &vector) const
{
  const SparseRows &rows = matrix.storage().entries;
  const IndexMap &columns = matrix.storage().columns;
  std::vector<Vector::Part> parts;
  for (const Vector::Part &given : vector.parts())
  {
    Vector::Part x(columns.n_local(), 0.);
    for (const auto &round : rounds)
    {
      Vector::Part found(x.size(), 0.);
      for (const auto &[row, pivot] : round)
      {
        double rest = given[row];
        for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
          rest -= rows.values[0][k] * x[rows.columns[k]];
        found[rows.columns[pivot]] = x[rows.columns[pivot]] = rest / rows.values[0][pivot];
      }
      found = columns.with_ghosts(columns.summed(std::move(found)));
      for (std::size_t column = 0; column < x.size(); ++column)
        x[column] = found[column] != 0 ? found[column] : x[column];
    }
    x.resize(columns.n_owned());
    parts.push_back(std::move(x));
  }
  return Vector(std::move(parts));
}

Vector TriangularSolver::solve_transposed(const Vector &vector) const
{
  const SparseRows &rows = matrix.storage().entries;
  const IndexMap &columns = matrix.storage().columns;
  std::vector<Vector::Part> parts;
  for (const Vector::Part &given : vector.parts())
  {
    Vector::Part &y = parts.emplace_back(rows.n_rows(), 0.);
    Vector::Part rest = columns.with_ghosts(given);
    for (auto round = rounds.rbegin(); round != rounds.rend(); ++round)
    {
      Vector::Part taken(rest.size(), 0.);
      for (auto step = round->rbegin(); step != round->rend(); ++step)
      {
        const auto [row, pivot] = *step;
        y[row] = (rest[rows.columns[pivot]] - taken[rows.columns[pivot]]) / rows.values[0][pivot];
        for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
          taken[rows.columns[k]] += rows.values[0][k] * y[row];
      }
      taken = columns.with_ghosts(columns.summed(std::move(taken)));
      for (std::size_t column = 0; column < rest.size(); ++column)
        rest[column] -= taken[column];
    }
  }
  return Vector(std::move(parts));
}
} // namespace heaviside
