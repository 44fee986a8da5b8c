#pragma once

#include "magnetic_solvers/magnetic_system.h"

namespace heaviside
{
/// The magnetic step's matrix in the unknowns [x, ψ] of a = E x + G ψ, and the multigrid that preconditions it.
///
/// The basis E holds all edges off the walls, so the matrix is singular. But the smoother then sees both the edges and
/// the gradients, as in Hiptmair's multigrid. Whatever is factorised takes the edges of the cotree alone.
class MagneticMultigrid
{
public:
  /// Without `has_insulators`, the matrix leaves out the insulators' ε and their ψ; the bottom must then be one that is
  /// factorised. `stiffness` multiplies with Kν. `potential` is the solver for all of ψ, or null in the static limit.
  MagneticMultigrid(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
                    const Tangent &tangent, bool has_insulators, LinearMap stiffness, const NodalIteration *potential);
  MagneticMultigrid(const MagneticMultigrid &) = delete;
  MagneticMultigrid &operator=(const MagneticMultigrid &) = delete;

  /// The level of the bottom, for a system with these factors. Every rank must call this.
  static int bottom_level(const Discretisation &discretisation, const MassFactors &factors);

  Vector multiply(const Vector &unknowns) const;
  Vector precondition(const Vector &residual) const { return cycle->solve(residual); }

  /// [Eᵀ (source + memory), Gᵀ memory]. The rows of G never see the solenoidal source, as in the direct solve.
  Vector test(Vector source, const Vector &memory) const;

  /// E x, and the matrix's part of ψ among all of ψ.
  Vector rotational_part(const Vector &unknowns) const;
  Vector gradient_part(const Vector &unknowns) const;

  /// The basis E.
  const SparseMatrix edges;

private:
  /// The matrix, or where the space offers it, its approximation of low order.
  SparseMatrix approximate(const Discretisation &discretisation, const MassFactors &factors, const Tangent &tangent,
                           bool has_insulators);

  /// The functions of ψ in the matrix. The static limit has none.
  std::optional<PotentialBasis::Functions> psi;
  std::optional<SparseMatrix> to_all_of_psi;
  Blocks blocks;
  LinearMap stiffness;
  LinearMap mass;
  /// The matrix, if `multiply` takes a stored one.
  std::optional<SparseMatrix> matrix;
  std::unique_ptr<InverseMatrix> cycle;
};
} // namespace heaviside
