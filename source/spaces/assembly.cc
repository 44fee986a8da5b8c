#include "spaces/assembly_side.h"

#include <heaviside/base/parallel.h>

#include <Eigen/Core>

#include <algorithm>
#include <atomic>

namespace heaviside
{
namespace
{
/// The columns of the matrix rows from `first` up to `end`, without values. Of a symmetric matrix only the lower
/// triangle is kept.
SparseRows sparsity(const Lists &cells_of_row, int first, int end, const AssemblySide &trial, bool is_symmetric)
{
  SparseRows pattern;
  std::vector<int> row_columns;
  std::vector<int> merged;
  for (int row = first; row < end; ++row)
  {
    // Most matrix rows reach into the same cells as the one before, and so have its columns. The row of a floating
    // conductor has too many cells to merge their columns one by one.
    if (row == first || cells_of_row[row] != cells_of_row[row - 1])
    {
      const bool has_many = cells_of_row[row].size() > 8;
      row_columns.clear();
      for (const int cell : cells_of_row[row])
        if (const Lists::List columns = trial.of_cells[cell]; has_many)
          row_columns.insert(row_columns.end(), columns.begin(), columns.end());
        else
        {
          merged.resize(row_columns.size() + columns.size());
          merged.erase(
              std::set_union(row_columns.begin(), row_columns.end(), columns.begin(), columns.end(), merged.begin()),
              merged.end());
          row_columns.swap(merged);
        }
      if (has_many)
      {
        std::sort(row_columns.begin(), row_columns.end());
        row_columns.erase(std::unique(row_columns.begin(), row_columns.end()), row_columns.end());
      }
    }
    pattern.columns.insert(pattern.columns.end(), row_columns.begin(),
                           is_symmetric ? std::upper_bound(row_columns.begin(), row_columns.end(), row)
                                        : row_columns.end());
    pattern.end_row();
  }
  return pattern;
}

/// Assembles a range of matrix rows from the cells that they reach into. The cells between two ranges are
/// integrated for both, so the threads share nothing, and the sums do not depend on their number.
class RowAssembler
{
public:
  RowAssembler(const Space &space, const std::vector<AssemblyTerm> &terms, const AssemblySide &test,
               const AssemblySide &trial, const Vector::Part &valences, bool is_low_order)
    : space(space)
    , terms(terms)
    , test(test)
    , trial(trial)
    , valences(valences)
    , cell_matrix(space.cell_matrix(is_low_order))
  {
  }

  /// `n_parts` is 1 for a real matrix and 2 for a complex one.
  SparseRows assemble(const Lists &cells_of_row, int first, int end, std::size_t n_parts)
  {
    SparseRows entries = sparsity(cells_of_row, first, end, trial, &test == &trial);
    entries.values.resize(n_parts);
    for (Vector::Part &part : entries.values)
      part.resize(entries.columns.size(), 0.);
    std::vector<bool> is_reached(space.mesh.n_cells(), false);
    for (int row = first; row < end; ++row)
      for (const int cell : cells_of_row[row])
        is_reached[cell] = true;
    for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
      for (std::size_t part = 0; is_reached[cell] && part < n_parts; ++part)
        if (integrate(cell, part == 1))
          scatter(cell, first, entries, entries.values[part]);
    entries.drop_zeros();
    return entries;
  }

private:
  /// A diagonal matrix with 1 / valence for each edge of the cell that does not hang. Summed over the cells, that is
  /// the identity.
  std::vector<double> share_of_identity(int cell) const
  {
    const int size = space.edges.count(cell);
    std::vector<double> matrix(size * size, 0.);
    for (int edge = 0; edge < size; ++edge)
      if (const int index = space.edges(cell, edge); !space.edges.constraints.is_hanging(index))
        matrix[edge * size + edge] = 1 / valences[index];
    return matrix;
  }

  /// Sums testᵀ (cell's matrix) trial over the real or the imaginary terms into `local`. Returns whether the cell has
  /// any such term.
  bool integrate(int cell, bool is_imaginary)
  {
    const std::size_t n_columns = trial.of_cells[cell].size();
    test.enter(cell, test_places);
    trial.enter(cell, trial_places);
    local.clear();
    for (const AssemblyTerm &term : terms)
      if (term.is_imaginary == is_imaginary && n_columns > 0 && !vanishes(space, term.coefficient, cell))
      {
        const std::size_t n_functions = trial.unknowns_of(term).count(cell);
        half.assign(n_columns * n_functions, 0.);
        if (term.cell_matrix)
          trial.add_restricted(term, cell, trial_places, term.cell_matrix(cell), half);
        else if (term.integrand == Integrand::identity)
          trial.add_restricted(term, cell, trial_places, share_of_identity(cell), half);
        else
          trial.add_restricted(term, cell, trial_places,
                               (*cell_matrix)(cell, functions_of(term.integrand), term.coefficient, term.directions),
                               half);
        half_transposed.resize(half.size());
        Eigen::MatrixXd::Map(half_transposed.data(), n_columns, n_functions) =
            Eigen::MatrixXd::Map(half.data(), n_functions, n_columns).transpose();
        local.resize(test.of_cells[cell].size() * n_columns, 0.);
        test.add_restricted(term, cell, test_places, half_transposed, local);
      }
    return !local.empty();
  }

  /// Adds `local` to the values of the matrix rows in `pattern`, which begin with row `first`.
  void scatter(int cell, int first, const SparseRows &pattern, Vector::Part &values) const
  {
    const Lists::List rows = test.of_cells[cell];
    const Lists::List columns = trial.of_cells[cell];
    for (std::size_t i = 0; i < rows.size(); ++i)
      if (const int row = rows.begin()[i] - first; row >= 0 && row < pattern.n_rows())
      {
        const int *entry = pattern.columns.data() + pattern.starts[row];
        const int *end = pattern.columns.data() + pattern.starts[row + 1];
        // The matrix row of a whole floating conductor is too long to walk along, so it is searched by bisection.
        const bool is_long = static_cast<std::size_t>(end - entry) > 16 * columns.size();
        for (std::size_t j = 0; j < (&test == &trial ? i + 1 : columns.size()); ++j)
          if (const double value = local[i * columns.size() + j]; value != 0)
          {
            if (is_long)
              entry = std::lower_bound(entry, end, columns.begin()[j]);
            while (*entry != columns.begin()[j])
              ++entry;
            values[entry++ - pattern.columns.data()] += value;
          }
      }
  }

  const Space &space;
  const std::vector<AssemblyTerm> &terms;
  const AssemblySide &test;
  const AssemblySide &trial;
  const Vector::Part &valences;
  std::unique_ptr<CellMatrix> cell_matrix;
  std::vector<int> test_places;
  std::vector<int> trial_places;
  std::vector<double> half;
  std::vector<double> half_transposed;
  std::vector<double> local;
};

/// The *valence* of each local edge: the number of cells, on all ranks, that have it.
Vector::Part edge_valences(const Space &space)
{
  Vector::Part valences(space.edges.map.n_local(), 0.);
  for (const int edge : space.edges.of_cells)
    ++valences[edge];
  return space.edges.map.with_ghosts(space.edges.map.summed(valences));
}

/// Into how many ranges the matrix rows are cut. A range's pattern holds zeros at first, so its size is limited.
int count_row_ranges(const AssemblySide &test, const AssemblySide &trial)
{
  constexpr double most_entries = 4e6;
  if (test.unknowns.n_local() < 2000)
    return 1;
  double n_entries = 0;
  for (int cell = 0; cell < test.of_cells.size(); ++cell)
    n_entries += static_cast<double>(test.of_cells[cell].size() * trial.of_cells[cell].size());
  return parallel::n_threads() * static_cast<int>(1 + n_entries / most_entries / parallel::n_threads());
}
} // namespace

SparseMatrix assemble(const Space &space, const std::vector<AssemblyTerm> &terms, bool is_low_order)
{
  const bool is_symmetric =
      std::all_of(terms.begin(), terms.end(), [](const auto &term) { return term.test == term.trial; });
  const bool is_complex = std::any_of(terms.begin(), terms.end(), [](const auto &term) { return term.is_imaginary; });
  const AssemblySide test(space, terms, &AssemblyTerm::test);
  std::optional<AssemblySide> other;
  const AssemblySide &trial = is_symmetric ? test : other.emplace(space, terms, &AssemblyTerm::trial);

  const bool has_identity =
      std::any_of(terms.begin(), terms.end(), [](const auto &term) { return term.integrand == Integrand::identity; });
  const Vector::Part valences = has_identity ? edge_valences(space) : Vector::Part();
  std::vector<SparseRows> ranges(count_row_ranges(test, trial));
  {
    const Lists cells_of_row = test.of_cells.transposed(test.unknowns.n_local());
    const auto start = [&](std::size_t range) { return static_cast<int>(cells_of_row.size() * range / ranges.size()); };
    std::atomic<std::size_t> next = 0;
    parallel::for_each_task(std::min(parallel::n_threads(), static_cast<int>(ranges.size())),
                            [&](int /*thread*/)
                            {
                              RowAssembler assembler(space, terms, test, trial, valences, is_low_order);
                              for (std::size_t range = next++; range < ranges.size(); range = next++)
                                ranges[range] = assembler.assemble(cells_of_row, start(range), start(range + 1),
                                                                   is_complex ? 2 : 1);
                            });
  }
  return SparseMatrix({test.unknowns, trial.unknowns, SparseRows::concatenate(std::move(ranges)), is_symmetric,
                       test.elimination_keys()});
}
} // namespace heaviside
