#pragma once

#include <heaviside/algebra/linear_solver.h>

namespace heaviside::direct
{
/// On the first rank: the unknowns in the order in which to eliminate them.
std::vector<int> elimination_order(const SparseMatrix &matrix);

/// Fails the run before the operating system does, if the ranks together lack so many bytes.
void require_memory(double bytes);

/// Supernodal Cholesky, for a real positive definite matrix on one rank.
std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix);

/// L Lᵀ, without conjugation, for a complex symmetric matrix with a unit diagonal on one rank; null if that is not
/// stable.
///
/// CHOLMOD takes only Hermitian matrices, and Debian's MUMPS has no threads but those of the BLAS.
std::unique_ptr<InverseMatrix> factorise_without_pivoting(const SparseMatrix &matrix);

/// Multifrontal LDLᵀ or LU, real or complex, on any number of ranks.
std::unique_ptr<InverseMatrix> factorise_with_mumps(const SparseMatrix &matrix);
} // namespace heaviside::direct
