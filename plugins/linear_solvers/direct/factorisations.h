#pragma once

#include <heaviside/algebra/linear_solver.h>

#include <map>

namespace heaviside::direct
{
/// Nested dissections by METIS, kept for matrices that come again with the same pattern, as in a sweep.
class Orderings
{
public:
  /// On the first rank: the place of each unknown in the order of elimination, from 0.
  const std::vector<int> &of(int size, const SparseMatrix::Entries &entries);

private:
  /// By the size and a hash of the pattern. A collision would cost time, not accuracy.
  std::map<std::pair<int, std::size_t>, std::vector<int>> known;
};

/// Supernodal Cholesky, for a real positive definite matrix on one rank.
std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix);

/// Multifrontal LDLᵀ or LU, real or complex, on any number of ranks.
std::unique_ptr<InverseMatrix> factorise_with_mumps(const SparseMatrix &matrix, Orderings &orderings);
} // namespace heaviside::direct
