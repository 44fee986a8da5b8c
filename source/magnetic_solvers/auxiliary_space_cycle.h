#pragma once

#include "magnetic_solvers/cut_gradients.h"

namespace heaviside
{
/// The bottom of the magnetic step's multigrid where that is too large to factorise. It is Hiptmair and Xu's
/// preconditioner, in the unknowns [x, ψ] of MagneticIteration: the plugin's auxiliary-space cycle on x, and a nodal
/// cycle on ψ.
class AuxiliarySpaceCycle : public InverseMatrix
{
public:
  /// `edges` and `gradients` are the bases E and G on this level of the hierarchy. `nodal` approximates the inverse of
  /// Gᵀ M G / c1, and must outlive this object. It is null if G is empty.
  AuxiliarySpaceCycle(const Discretisation &discretisation, int level, SparseMatrix edges, SparseMatrix gradients,
                      AlgebraicCycle *nodal, const MassFactors &factors, const Tangent &tangent);

  Vector solve(const Vector &residual) override;

private:
  SparseMatrix edges;
  SparseMatrix gradients;
  Blocks blocks;
  std::unique_ptr<InverseMatrix> curl_cycle;
  AlgebraicCycle *nodal;
  Complex c1;
  std::optional<CutGradients> cut;
};
} // namespace heaviside
