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

  SparseRows rows;
  for (int edge = 0; edge < edges.map.n_owned(); ++edge)
    rows.add_row(edges.constraints.expand(
        edge,
        [&](int master) {
          return columns[master] < 0 ? Constraints::Row() : Constraints::Row{{columns[master], 1.}};
        }));
  return matrix_from_owned_rows(std::move(rows), n_owned);
}

SparseMatrix identity_basis(const Space &space)
{
  SparseRows rows;
  for (int edge = 0; edge < space.edges.map.n_owned(); ++edge)
  {
    rows.add(space.edges.map.global(edge), 1.);
    rows.end_row();
  }
  return matrix_from_owned_rows(std::move(rows), space.edges.map.n_owned());
}
} // namespace heaviside
