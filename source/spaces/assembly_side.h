#pragma once

#include "algebra/lists.h"
#include "spaces/assembly.h"

#include <list>
#include <map>

namespace heaviside
{
/// The test side or the trial side of a sum of terms: its bases, as this rank's cells see them.
///
/// The side's *unknowns* are the columns of its bases, and so the rows or the columns of the assembled matrix. An
/// unknown *reaches into* a cell if its field has a part in one of the cell's element functions, in a term that does
/// not vanish there.
class AssemblySide
{
public:
  /// `basis` is &AssemblyTerm::test or &AssemblyTerm::trial. Every rank must take part.
  AssemblySide(const Space &space, const std::vector<AssemblyTerm> &terms, const SparseMatrix *AssemblyTerm::*basis);

  /// The nodes or the edges, whichever the term's basis has as its rows.
  const Space::Unknowns &unknowns_of(const AssemblyTerm &term) const
  {
    return term.integrand == Integrand::nodal ? space.nodes : space.edges;
  }

  /// For each unknown that reaches into the cell, sets place_in_cell[unknown] to its index in `of_cells[cell]`.
  void enter(int cell, std::vector<int> &place_in_cell) const;

  /// Adds basisᵀ matrix to `product`. `matrix` has a row for each of the element's functions, and `product` one for
  /// each unknown that reaches into the cell. Both are stored row after row.
  void add_restricted(const AssemblyTerm &term, int cell, const std::vector<int> &place_in_cell,
                      const std::vector<double> &matrix, std::vector<double> &product) const;

  /// The `elimination_key` of each owned unknown, from the cells of all ranks that it reaches into.
  Vector::Part elimination_keys() const;

  IndexMap unknowns;
  /// For each cell, the local indices of the unknowns that reach into it, sorted.
  Lists of_cells;

private:
  /// Calls visit(function of the element, local unknown, weight) for each entry of the term's basis in the cell.
  template <typename Visitor>
  void for_each_entry(const AssemblyTerm &term, int cell, const Visitor &visit) const;

  const Space &space;
  const SparseMatrix *AssemblyTerm::*basis;
  /// The rows of each basis at all local nodes or edges, with local unknowns as their columns.
  std::map<const SparseMatrix *, const SparseRows *> bases;
  /// Those of the rows that are copies.
  std::list<SparseRows> fetched;
};
} // namespace heaviside
