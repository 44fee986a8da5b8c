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

/// Multifrontal LDLᵀ or LU, real or complex, on any number of ranks.
std::unique_ptr<InverseMatrix> factorise_with_mumps(const SparseMatrix &matrix);
} // namespace heaviside::direct
