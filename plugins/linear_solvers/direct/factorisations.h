#pragma once

#include <heaviside/algebra/linear_solver.h>

namespace heaviside::direct
{
class Analysis;

/// Returns, on the first rank, the unknowns in the order of the mesh's nested dissection. Every rank must call it.
std::vector<int> elimination_order(const SparseMatrix &matrix);

/// Throws if the ranks together have less memory than `bytes`, before the operating system would kill the run.
void require_memory(double bytes);

/// Before a large factorisation is allocated, returns the freed memory to the system. For a small one that would only
/// cost page faults.
void make_room(double bytes);

/// Factorises a real, positive definite matrix on one rank by CHOLMOD's supernodal Cholesky method.
std::unique_ptr<InverseMatrix> factorise_with_cholmod(const SparseMatrix &matrix, const Analysis &analysis);

/// Factorises a complex symmetric matrix with a unit diagonal on one rank into L Lᵀ, without conjugation. Returns null
/// if that is not stable without pivoting.
///
/// It is Heaviside's own, because CHOLMOD takes a complex matrix only if it is Hermitian, and Debian's MUMPS has no
/// threads but those of the BLAS.
std::unique_ptr<InverseMatrix> factorise_without_pivoting(const SparseMatrix &matrix, const Analysis &analysis);

/// Factorises any matrix, real or complex, on any number of ranks: into L D Lᵀ if it is symmetric, otherwise into L U.
std::unique_ptr<InverseMatrix> factorise_with_mumps(const SparseMatrix &matrix);
} // namespace heaviside::direct
