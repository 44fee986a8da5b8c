#pragma once

#include "algebra/matrix_storage.h"

// A *basis* is a real matrix without ghost rows, whose columns are fields. Every rank must take part in these
// functions.
namespace heaviside
{
/// Returns one matrix row for each local index of `wanted`, ghosts included, with global column indices.
SparseRows fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted);
/// The same rows, stored in `room`. A single rank needs no copy, and gets the matrix's own rows.
const SparseRows &fetch_rows(const SparseMatrix &matrix, const IndexMap &wanted, SparseRows &room);

/// The product of two bases. Sums that cancel to below 1e-12 are dropped, so the entries should be of order 1.
SparseMatrix product(const SparseMatrix &first, const SparseMatrix &second);

/// 1 for each owned column of a basis that is not zero, and 0 for the others.
Vector::Part occupied_columns(const SparseMatrix &basis);

/// The columns of the identity for which the owned entries of `is_chosen` are 1.
SparseMatrix selection(const Vector::Part &is_chosen);

/// The basis with the rows of this one, and no column.
SparseMatrix no_columns(const SparseMatrix &basis);

/// The basis with these two on its diagonal. Its rows and its columns are joined as by `Blocks`.
SparseMatrix block_diagonal(const SparseMatrix &first, const SparseMatrix &second);
} // namespace heaviside
