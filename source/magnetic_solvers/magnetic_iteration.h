#pragma once

#include "magnetic_solvers/magnetic_multigrid.h"

namespace heaviside
{
/// The magnetic step for the iterative solver, without a tree: conjugate gradients on the matrix of MagneticMultigrid,
/// which is singular but consistent.
///
/// The energy norm is blind to gradients in the air. And where waves hardly matter, the matrix leaves out the
/// insulators' ε and their ψ, as SplitSystem's does. So a solve is made of *passes*: each corrects x for the residual
/// of the whole equations, and then solves for all of ψ. If the passes converge slowly, as near a resonance, the
/// insulators are taken in.
class MagneticIteration : public GaugedSystem
{
public:
  /// The references but `factors` must outlive this object. If rounding stops a solve short of the tolerance,
  /// it is accepted up to the relative residual `acceptable_rounding`, or up to 100 times the tolerance.
  MagneticIteration(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
                    const Tangent &tangent, double acceptable_rounding);

  /// The reported potential is E x, in no particular gauge.
  VectorPotential solve(const Vector &source, const Vector &memory) override;

private:
  class Passes;

  void build_multigrid();

  const Discretisation &discretisation;
  const MeshMagneticSystem &system;
  MassFactors factors;
  const Tangent &tangent;
  double tolerance;
  double acceptable_rounding;
  /// About the relative change of the solution that the insulators' ε makes. It is 0 if the matrix has that ε.
  double neglected = 0;
  /// The products with Kν and with M, and the inverse of Gᵀ M G / c1. The static
  /// limit has neither M nor ψ.
  LinearMap stiffness;
  LinearMap mass;
  std::shared_ptr<NodalIteration> potential;
  std::optional<MagneticMultigrid> multigrid;
};
} // namespace heaviside
