#include "spaces/assembly_side.h"

#include "algebra/bases.h"

#include <algorithm>

namespace heaviside
{
template <typename Visitor>
void AssemblySide::for_each_entry(const AssemblyTerm &term, int cell, const Visitor &visit) const
{
  const SparseRows &rows = *bases.at(term.*basis);
  const Space::Unknowns &functions = unknowns_of(term);
  for (int function = 0; function < functions.count(cell); ++function)
  {
    const int row = functions(cell, function);
    const double sign = term.integrand == Integrand::nodal ? 1 : space.sign(cell, function);
    for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
      visit(function, rows.columns[k], sign * rows.values[0][k]);
  }
}

AssemblySide::AssemblySide(const Space &space, const std::vector<AssemblyTerm> &terms,
                           const SparseMatrix *AssemblyTerm::*basis)
  : space(space)
  , basis(basis)
{
  const int n_owned = (terms.at(0).*basis)->storage().columns.n_owned();
  std::vector<int> needed;
  for (const AssemblyTerm &term : terms)
    if (bases.count(term.*basis) == 0)
    {
      if ((term.*basis)->storage().columns.n_owned() != n_owned)
        throw std::invalid_argument("the terms of a matrix have bases of different sizes");
      bases[term.*basis] = &fetch_rows(*(term.*basis), unknowns_of(term).map, fetched.emplace_back());
      needed.insert(needed.end(), fetched.back().columns.begin(), fetched.back().columns.end());
    }
  unknowns = IndexMap(n_owned, needed);
  for (SparseRows &rows : fetched)
    unknowns.localise(rows.columns);

  const auto append_unknowns = [&](int cell, std::vector<int> &list)
  {
    const auto first = static_cast<std::ptrdiff_t>(list.size());
    for (const AssemblyTerm &term : terms)
      if (!vanishes(space, term.coefficient, cell))
        for_each_entry(term, cell, [&](int, int unknown, double) { list.push_back(unknown); });
    std::sort(list.begin() + first, list.end());
    list.erase(std::unique(list.begin() + first, list.end()), list.end());
  };
  of_cells = Lists(space.mesh.n_cells(), append_unknowns);
}

void AssemblySide::enter(int cell, std::vector<int> &place_in_cell) const
{
  place_in_cell.resize(unknowns.n_local());
  int place = 0;
  for (const int unknown : of_cells[cell])
    place_in_cell[unknown] = place++;
}

void AssemblySide::add_restricted(const AssemblyTerm &term, int cell, const std::vector<int> &place_in_cell,
                                  const std::vector<double> &matrix, std::vector<double> &product) const
{
  const std::size_t width = matrix.size() / unknowns_of(term).count(cell);
  for_each_entry(term, cell,
                 [&](int function, int unknown, double weight)
                 {
                   const double *from = matrix.data() + function * width;
                   double *to = product.data() + place_in_cell[unknown] * width;
                   for (std::size_t column = 0; column < width; ++column)
                     to[column] += weight * from[column];
                 });
}

Vector::Part AssemblySide::elimination_keys() const
{
  // The ranks can only exchange maxima, so the lowest path is found as the largest distance from the last one.
  const double last = std::ldexp(1., path_length) - 1;
  Vector::Part above(unknowns.n_local(), 0.);
  Vector::Part below(unknowns.n_local(), 0.);
  const std::vector<std::uint64_t> &paths = space.paths();
  for (int cell = 0; cell < of_cells.size(); ++cell)
    for (const int unknown : of_cells[cell])
    {
      above[unknown] = std::max(above[unknown], static_cast<double>(paths[cell]));
      below[unknown] = std::max(below[unknown], last - static_cast<double>(paths[cell]));
    }
  above = unknowns.largest(std::move(above));
  below = unknowns.largest(std::move(below));
  for (std::size_t i = 0; i < above.size(); ++i)
    above[i] = elimination_key(static_cast<std::uint64_t>(last - below[i]), static_cast<std::uint64_t>(above[i]));
  return above;
}
} // namespace heaviside
