#pragma once

#include "spaces/cell_matrix.h"

#include <heaviside/algebra/sparse_matrix.h>

namespace heaviside
{
/// testᵀ M(coefficient) trial, or the same with the curl-curl matrix.
///
/// The columns of a basis are fields in edge unknowns. Gradients are such fields, so the nodal matrices
/// K(κ) = Gᵀ M(κ) G come from here as well.
struct AssemblyTerm
{
  Integrand integrand;
  Coefficient coefficient;
  const SparseMatrix *test;
  const SparseMatrix *trial;
  bool is_imaginary = false;
  /// See compute_metric.
  std::vector<Point> directions;
  /// If it is given, it computes each cell's matrix, and the coefficient only marks the cells. Integrand::nodal needs
  /// it.
  std::function<std::vector<double>(int cell)> cell_matrix;
};

/// The sum of the terms, whose bases must agree in their columns. It is symmetric if each term has one basis on
/// both sides.
///
/// The products are taken cell by cell. A basis function that vanishes on a cell therefore gets nothing from it,
/// not even rounding errors, however large the coefficient there.
SparseMatrix assemble(const Space &space, const std::vector<AssemblyTerm> &terms, bool is_low_order = false);

/// The basis of the edge functions that are chosen, by their local index, and do not hang.
SparseMatrix edge_basis(const Space &space, const std::function<bool(int)> &is_chosen);

/// One column for each entry of an edge vector. Matrices in it act on vectors whose hanging entries are right.
SparseMatrix identity_basis(const Space &space);
} // namespace heaviside
