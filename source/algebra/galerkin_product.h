#pragma once

#include <heaviside/algebra/sparse_matrix.h>

namespace heaviside
{
/// Tᵀ A T for a symmetric matrix A, real or complex, and a basis T. Every rank must take part.
SparseMatrix galerkin_product(const SparseMatrix &matrix, const SparseMatrix &basis);
} // namespace heaviside
