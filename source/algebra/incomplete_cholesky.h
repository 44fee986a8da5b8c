#pragma once

#include <heaviside/algebra/linear_solver.h>

namespace heaviside
{
/// A preconditioner for a symmetric matrix, real or complex, which may be singular: the factorisation L D Lᵀ without
/// fill-in, IC(0), in single precision. As in Manteuffel's method, the diagonal is raised by a share `shift`, and
/// further until no pivot is small.
///
/// Each rank factorises its own share of the matrix, and each thread one block of that, so a solve needs no more
/// communication than a product does. Every rank must take part.
std::unique_ptr<InverseMatrix> incomplete_cholesky(const SparseMatrix &matrix, double shift);
} // namespace heaviside
