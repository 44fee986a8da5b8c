#pragma once

#include "magnetic_solvers/magnetic_system.h"
#include "magnetic_solvers/tree_system.h"

#include <memory>

namespace heaviside
{
/// The magnetic step in the tree gauge, *split* into two smaller factorisations.
///
/// Where waves cross the domain at once, the displacement current of the induced field hardly acts back on that field.
/// So the large factorisation leaves out the insulators' ε and their ψ, which makes it three times cheaper. All of ψ
/// then follows from a_R, by a scalar solve.
class SplitSystem : public GaugedSystem
{
public:
  SplitSystem(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
              const Tangent &tangent, int seed);

  /// Whether the problem is large, and so slow that a split is worth a try. Every rank must call this.
  static bool is_promising(const Discretisation &discretisation, const MassFactors &factors);

  /// Whether the split is good enough. It is if it changes the solution for a rough source by less than 1e-9. For
  /// phasors it also is if a few corrections for the residual remove the change; `solve` then makes those.
  bool accept();

  /// R a_R, and the coefficients of ψ.
  std::pair<Vector, Vector> solve_for_parts(const Vector &source, const Vector &memory);
  VectorPotential solve(const Vector &source, const Vector &memory) override;

private:
  VectorPotential solve_once(const Vector &source, const Vector &memory);
  /// Adds the solution for the residual to `a`, and returns its relative size.
  double correct(VectorPotential &a, const Vector &source, const Vector &memory);

  const Discretisation &discretisation;
  /// The products with Kν and with M.
  LinearMap stiffness;
  LinearMap mass;
  const SparseMatrix &gradients;
  MassFactors factors;
  /// The system for R and the conductors' gradients.
  TreeSystem large_part;
  bool needs_corrections = false;

public:
  /// The inverse of Gᵀ M G / c1.
  const std::shared_ptr<InverseMatrix> gradient_part;
};
} // namespace heaviside
