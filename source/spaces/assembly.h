#pragma once

#include "spaces/cell_matrix.h"

#include <heaviside/algebra/sparse_matrix.h>

namespace heaviside
{
/// One term of a matrix: testᵀ M(κ) trial with the mass matrix of the edge functions, equation (7) of the paper, or the
/// same with the curl-curl matrix, equation (8). κ is the `coefficient`.
///
/// `test` and `trial` are *bases*: sparse matrices whose columns are fields, given in edge unknowns. The gradients G of
/// the node functions are such fields. So K(κ) = Gᵀ M(κ) G, equation (5), and M(κ) G, equation (6), are terms as well.
struct AssemblyTerm
{
  Integrand integrand;
  Coefficient coefficient;
  const SparseMatrix *test;
  const SparseMatrix *trial;
  /// Whether the term is multiplied by i.
  bool is_imaginary = false;
  /// Empty, or a unit vector n for each entry of the coefficient. The integrand is then κ (n·w_i) (n·w_j).
  std::vector<Point> directions;
  /// If it is set, it gives each cell's matrix, row after row, and the coefficient only marks the cells that have one.
  /// Integrand::nodal needs it; the bases are then in node unknowns.
  std::function<std::vector<double>(int cell)> cell_matrix;
};

/// Assembles the sum of the terms. All test bases must have equally many columns on each rank, and so must all trial
/// bases. The matrix is symmetric if each term has the same basis on both sides. For `is_low_order`, see
/// `Space::cell_matrix`.
///
/// The products with the bases are taken cell by cell. A basis function that vanishes on a cell therefore gets nothing
/// from it, not even rounding errors, however large the coefficient there.
SparseMatrix assemble(const Space &space, const std::vector<AssemblyTerm> &terms, bool is_low_order = false);

/// The basis with a column for each edge that does not hang and for whose local index `is_chosen` holds. The rows of
/// the hanging edges follow from their masters.
SparseMatrix edge_basis(const Space &space, const std::function<bool(int)> &is_chosen);

/// The identity as a basis, with a column for every edge, hanging or not. A matrix that is assembled in it must only be
/// applied to vectors whose hanging entries agree with their masters.
SparseMatrix identity_basis(const Space &space);
} // namespace heaviside
