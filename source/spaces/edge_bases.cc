#include "spaces/assembly.h"

namespace heaviside
{
SparseMatrix edge_basis(const Space &space, const std::function<bool(int)> &is_chosen)
{
  const Space::Unknowns &edges = space.edges;
  Vector::Part columns(edges.map.n_owned(), -1.);
  int n_owned = 0;
  for (int edge = 0; edge < edges.map.n_owned(); ++edge)
    if (!edges.constraints.is_hanging(edge) && is_chosen(edge))
      columns[edge] = n_owned++;
  const int first = IndexMap(n_owned).first_owned();
  for (double &column : columns)
    column += column < 0 ? 0 : first;
  columns = edges.map.with_ghosts(std::move(columns));

  const std::function<void(int, SparseRows &)> add_true_row = [&](int edge, SparseRows &rows)
  {
    if (columns[edge] >= 0)
      rows.add(static_cast<int>(columns[edge]), 1);
  };
  const auto fill = [&](int edge, SparseRows &rows) { edges.constraints.expand(edge, add_true_row, rows); };
  return matrix_from_owned_rows(SparseRows::build(edges.map.n_owned(), fill), n_owned);
}

SparseMatrix identity_basis(const Space &space)
{
  const IndexMap &edges = space.edges.map;
  const auto fill = [&](int edge, SparseRows &rows) { rows.add(edges.global(edge), 1); };
  return matrix_from_owned_rows(SparseRows::build(edges.n_owned(), fill), edges.n_owned());
}
} // namespace heaviside
