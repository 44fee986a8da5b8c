#pragma once

#include "algebra/dense.h"
#include "algebra/krylov.h"

namespace heaviside
{
/// Orthonormal vectors that span a subspace which a linear map keeps, and the map's eigenvalues in it.
struct InvariantSubspace
{
  std::vector<Complex> eigenvalues;
  std::vector<Vector> basis;
};

/// Finds up to `count` eigenvalues of the largest magnitude, by ARPACK's implicitly restarted Arnoldi method. It
/// returns those whose relative residual has fallen below the tolerance. Of a multiple eigenvalue it may find one
/// vector only.
InvariantSubspace find_dominant(const LinearMap &map, const Vector &start, int count, double tolerance);

/// Takes from a vector what an orthonormal basis spans.
Vector orthogonalised(Vector vector, const std::vector<Vector> &basis);

/// The eigenvalues and eigenvectors of a map within the span of an orthonormal basis, by Rayleigh and Ritz.
std::vector<std::pair<Complex, Vector>> eigenpairs_within(const LinearMap &map, const std::vector<Vector> &basis);
} // namespace heaviside
