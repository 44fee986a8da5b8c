#pragma once

#include "magnetic_solvers/magnetic_system.h"

#include <memory>

namespace heaviside
{
/// The magnetic step of a linear problem in the tree gauge, a = R a_R + G ψ, factorised whole or *split*.
///
/// Where waves cross the domain at once, the displacement current of the induced field all but does not act back on
/// it. Split, the large factorisation leaves out the insulators' ε and their ψ, which makes it three times cheaper, and
/// all of ψ then follows from a_R by a scalar solve.
class TreeSystem : public GaugedSystem
{
public:
  TreeSystem(const Discretisation &discretisation, const MeshMagneticSystem &system, SparseMatrix cotree_basis,
             const MassFactors &factors, bool is_split);

  /// R a_R, and the coefficients of ψ.
  std::pair<Vector, Vector> solve_for_parts(const Vector &source, const Vector &memory);
  VectorPotential solve(const Vector &source, const Vector &memory) override;

  /// Whether the split is good enough: if it changes the solution for a rough source by less than the tolerance, or for
  /// phasors, by so little that a few corrections for the residual remove that. `solve` then makes them.
  bool accept_split();

  /// Of Gᵀ (M(σ) + c2/c1 M(ε)) G; null unless it is split.
  std::shared_ptr<InverseMatrix> gradient_part;

private:
  VectorPotential solve_once(const Vector &source, const Vector &memory);
  /// Adds the solution for the residual, and returns its relative size.
  double correct(VectorPotential &a, const Vector &source, const Vector &memory);

  const Discretisation &discretisation;
  const SparseMatrix &gradients;
  MassFactors factors;
  SparseMatrix cotree;
  /// The columns of G that are factorised with R.
  SparseMatrix coupled;
  std::unique_ptr<InverseMatrix> inverse;
  bool needs_corrections = false;
};
} // namespace heaviside
