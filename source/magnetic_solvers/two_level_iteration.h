#pragma once

#include "algebra/two_level_cycle.h"
#include "magnetic_solvers/magnetic_products.h"

namespace heaviside
{
/// The magnetic step for the iterative solver on tetrahedra and prisms above degree 1. As in MagneticIteration, a = E x
/// + G ψ, and the matrix for x and ψ is singular but consistent. Its preconditioner is a TwoLevelCycle, whose coarse
/// basis is the tree gauge's of degree 1.
///
/// Where waves hardly matter, that matrix leaves out the insulators' ε and their ψ, as SplitSystem's does. So a solve
/// is made of *passes*: each corrects x for the residual of the whole equations, and then solves for all of ψ. If the
/// passes converge slowly, as near a resonance, the insulators are taken in.
class TwoLevelIteration : public GaugedSystem
{
public:
  /// All arguments but `factors` must outlive this object.
  TwoLevelIteration(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
                    const Tangent &tangent);

  /// The reported potential is E x, in no particular gauge.
  VectorPotential solve(const Vector &source, const Vector &memory) override;

private:
  /// Assembles the matrix and sets up its preconditioner.
  void build();

  const Discretisation &discretisation;
  const MeshMagneticSystem &system;
  MassFactors factors;
  const Tangent &tangent;
  /// About the relative change of the solution that the insulators' ε makes. It is 0 if the matrix has that ε.
  double neglected;

  /// The bases [E, 0] and [E, G] of the matrix.
  std::optional<SparseMatrix> rotational;
  std::optional<SparseMatrix> full;
  /// Puts the matrix's part of ψ among all of ψ.
  std::optional<SparseMatrix> to_psi;
  std::optional<SparseMatrix> matrix;
  std::optional<TwoLevelCycle> cycle;
  MagneticProducts products;
  /// The solver for ψ. The static limit has none.
  std::unique_ptr<NodalIteration> potential;
};
} // namespace heaviside
