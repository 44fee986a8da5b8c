#pragma once

#include "magnetic_solvers/cut_gradients.h"
#include "magnetic_solvers/magnetic_products.h"

namespace heaviside
{
/// The magnetic step for the iterative solver, without a tree: a = E x + G ψ, where the basis E holds all edges off the
/// walls.
///
/// The matrix for x and ψ is singular but consistent, and conjugate gradients do not mind. Kν never sees G ψ, and the
/// rows of G never see the source, as in the direct solve. The preconditioner is Hiptmair and Xu's: the auxiliary-space
/// cycle on x, and a nodal one on ψ. The energy norm is blind to gradients in the air, so ψ is solved for once more at
/// the end.
class MagneticIteration : public GaugedSystem
{
public:
  MagneticIteration(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
                    const Tangent &tangent);

  /// The reported potential is E x, in no particular gauge.
  VectorPotential solve(const Vector &source, const Vector &memory) override;

private:
  Vector apply(const Vector &unknowns) const;
  Vector precondition(const Vector &residual) const;

  const Discretisation &discretisation;
  const MeshMagneticSystem &system;
  /// The bases E and G.
  SparseMatrix edges;
  SparseMatrix gradients;
  Blocks blocks;
  std::optional<MagneticProducts> products;
  /// The preconditioner for x, and the solver for ψ. The static limit has no ψ.
  std::unique_ptr<InverseMatrix> curl_cycle;
  std::unique_ptr<NodalIteration> potential;
  std::optional<CutGradients> cut;
};
} // namespace heaviside
