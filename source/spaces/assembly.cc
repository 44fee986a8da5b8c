#include "spaces/assembly.h"

#include "algebra/matrix_storage.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace heaviside
{
namespace
{
bool vanishes(const Space &space, const Coefficient &coefficient, int cell)
{
  const auto begin = coefficient.begin() + static_cast<std::ptrdiff_t>(cell) * space.quadrature.size();
  return std::all_of(begin, begin + space.quadrature.size(), [](double value) { return value == 0; });
}

/// The test or the trial side of a sum of terms.
class Side
{
public:
  Side(const Space &space, const std::vector<AssemblyTerm> &terms, const SparseMatrix *AssemblyTerm::*basis)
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
        const SparseRows &rows = bases[term.*basis] = fetch_rows(*(term.*basis), functions_of(term).map);
        needed.insert(needed.end(), rows.columns.begin(), rows.columns.end());
      }
    unknowns = IndexMap(n_owned, needed);
    for (auto &named : bases)
      for (int &column : named.second.columns)
        column = unknowns.local(column);

    place_in_cell.assign(unknowns.n_local(), -1);
    for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    {
      std::vector<int> &list = of_cells.emplace_back();
      for (const AssemblyTerm &term : terms)
        if (!vanishes(space, term.coefficient, cell))
          for_each_entry(term, cell,
                         [&](int, int unknown, double)
                         {
                           if (std::exchange(place_in_cell[unknown], cell) != cell)
                             list.push_back(unknown);
                         });
      std::sort(list.begin(), list.end());
    }
  }

  const Space::Unknowns &functions_of(const AssemblyTerm &term) const
  {
    return term.integrand == Integrand::nodal ? space.nodes : space.edges;
  }

  /// Calls visit(function of the element, local unknown, weight).
  template <typename Visitor>
  void for_each_entry(const AssemblyTerm &term, int cell, const Visitor &visit) const
  {
    const SparseRows &rows = bases.at(term.*basis);
    const Space::Unknowns &functions = functions_of(term);
    for (int function = 0; function < static_cast<int>(functions.per_cell); ++function)
    {
      const int row = functions(cell, function);
      const double sign = term.integrand == Integrand::nodal ? 1 : space.sign(cell, function);
      for (std::size_t k = rows.starts[row]; k < rows.starts[row + 1]; ++k)
        visit(function, rows.columns[k], sign * rows.values[0][k]);
    }
  }

  void enter(int cell)
  {
    for (std::size_t place = 0; place < of_cells[cell].size(); ++place)
      place_in_cell[of_cells[cell][place]] = static_cast<int>(place);
  }

  /// Adds basisᵀ matrix to `product`, for a matrix with a row for each of the element's functions.
  void add_restricted(const AssemblyTerm &term, int cell, const std::vector<double> &matrix,
                      std::vector<double> &product) const
  {
    const std::size_t width = matrix.size() / functions_of(term).per_cell;
    for_each_entry(term, cell,
                   [&](int edge, int unknown, double weight)
                   {
                     const double *from = matrix.data() + edge * width;
                     double *to = product.data() + place_in_cell[unknown] * width;
                     for (std::size_t column = 0; column < width; ++column)
                       to[column] += weight * from[column];
                   });
  }

  Vector::Part elimination_keys() const
  {
    const double last = std::ldexp(1., path_length) - 1;
    Vector::Part above(unknowns.n_local(), 0.);
    Vector::Part below(unknowns.n_local(), 0.);
    for (std::size_t cell = 0; cell < of_cells.size(); ++cell)
      for (const int unknown : of_cells[cell])
      {
        above[unknown] = std::max(above[unknown], static_cast<double>(space.paths[cell]));
        below[unknown] = std::max(below[unknown], last - static_cast<double>(space.paths[cell]));
      }
    above = unknowns.largest(std::move(above));
    below = unknowns.largest(std::move(below));
    for (std::size_t i = 0; i < above.size(); ++i)
      above[i] = elimination_key(static_cast<std::uint64_t>(last - below[i]), static_cast<std::uint64_t>(above[i]));
    return above;
  }

  IndexMap unknowns;
  /// The local unknowns that reach into each cell, sorted.
  std::vector<std::vector<int>> of_cells;

private:
  const Space &space;
  const SparseMatrix *AssemblyTerm::*basis;
  std::map<const SparseMatrix *, SparseRows> bases;
  std::vector<int> place_in_cell;
};

SparseRows sparsity(const Side &test, const Side &trial, bool is_symmetric)
{
  std::vector<std::vector<int>> cells_of_row(test.unknowns.n_local());
  for (std::size_t cell = 0; cell < test.of_cells.size(); ++cell)
    for (const int row : test.of_cells[cell])
      cells_of_row[row].push_back(static_cast<int>(cell));

  SparseRows pattern;
  std::vector<int> last_row(trial.unknowns.n_local(), -1);
  for (int row = 0; row < test.unknowns.n_local(); ++row)
  {
    for (const int cell : cells_of_row[row])
    {
      const auto n_merged = static_cast<std::ptrdiff_t>(pattern.columns.size());
      for (const int column : trial.of_cells[cell])
        if ((!is_symmetric || column <= row) && std::exchange(last_row[column], row) != row)
          pattern.columns.push_back(column);
      if (cells_of_row[row].size() <= 8)
        std::inplace_merge(pattern.columns.begin() + static_cast<std::ptrdiff_t>(pattern.starts.back()),
                           pattern.columns.begin() + n_merged, pattern.columns.end());
    }
    if (cells_of_row[row].size() > 8)
      std::sort(pattern.columns.begin() + static_cast<std::ptrdiff_t>(pattern.starts.back()), pattern.columns.end());
    pattern.end_row();
  }
  return pattern;
}

void scatter(const std::vector<int> &rows, const std::vector<int> &columns, const std::vector<double> &local,
             bool is_symmetric, const SparseRows &pattern, Vector::Part &values)
{
  for (std::size_t i = 0; i < rows.size(); ++i)
  {
    const int *entry = pattern.columns.data() + pattern.starts[rows[i]];
    const int *end = pattern.columns.data() + pattern.starts[rows[i] + 1];
    // The row of a whole floating conductor is too long to walk along.
    const bool is_long = static_cast<std::size_t>(end - entry) > 16 * columns.size();
    for (std::size_t j = 0; j < (is_symmetric ? i + 1 : columns.size()); ++j)
    {
      entry = is_long ? std::lower_bound(entry, end, columns[j]) : std::find(entry, end, columns[j]);
      values[entry - pattern.columns.data()] += local[i * columns.size() + j];
    }
  }
}

void transpose(const std::vector<double> &matrix, std::size_t n_columns, std::vector<double> &result)
{
  const std::size_t n_rows = matrix.size() / n_columns;
  result.resize(matrix.size());
  for (std::size_t row = 0; row < n_rows; ++row)
    for (std::size_t column = 0; column < n_columns; ++column)
      result[column * n_rows + row] = matrix[row * n_columns + column];
}
} // namespace

SparseMatrix assemble(const Space &space, const std::vector<AssemblyTerm> &terms, bool is_low_order)
{
  const bool is_symmetric =
      std::all_of(terms.begin(), terms.end(), [](const auto &term) { return term.test == term.trial; });
  const bool is_complex = std::any_of(terms.begin(), terms.end(), [](const auto &term) { return term.is_imaginary; });
  Side test(space, terms, &AssemblyTerm::test);
  std::optional<Side> other;
  Side &trial = is_symmetric ? test : other.emplace(space, terms, &AssemblyTerm::trial);
  SparseRows entries = sparsity(test, trial, is_symmetric);
  entries.values.resize(is_complex ? 2 : 1);

  CellMatrix cell_matrix(space, is_low_order);
  std::vector<double> half;
  std::vector<double> half_transposed;
  std::vector<double> local;
  for (std::size_t part = 0; part < entries.values.size(); ++part)
  {
    entries.values[part].assign(entries.columns.size(), 0.);
    for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    {
      const std::vector<int> &rows = test.of_cells[cell];
      const std::vector<int> &columns = trial.of_cells[cell];
      test.enter(cell);
      trial.enter(cell);
      local.clear();
      for (const AssemblyTerm &term : terms)
        if (term.is_imaginary == (part == 1) && !columns.empty() && !vanishes(space, term.coefficient, cell))
        {
          const std::size_t n_functions = trial.functions_of(term).per_cell;
          half.assign(columns.size() * n_functions, 0.);
          if (term.integrand == Integrand::nodal)
            trial.add_restricted(term, cell, term.nodal_matrix(cell), half);
          else
            trial.add_restricted(term, cell, cell_matrix(cell, term.integrand, term.coefficient, term.directions),
                                 half);
          transpose(half, n_functions, half_transposed);
          local.resize(rows.size() * columns.size(), 0.);
          test.add_restricted(term, cell, half_transposed, local);
        }
      if (!local.empty())
        scatter(rows, columns, local, is_symmetric, entries, entries.values[part]);
    }
  }
  entries.drop_zeros();
  return SparseMatrix({test.unknowns, trial.unknowns, std::move(entries), is_symmetric, test.elimination_keys()});
}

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
