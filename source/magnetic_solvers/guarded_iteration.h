#pragma once

#include "magnetic_solvers/magnetic_system.h"

namespace heaviside
{
/// The magnetic step for the iterative solver. If the iteration stalls, the tree gauge's system is factorised in its
/// place. Both give the same E and B.
class GuardedIteration : public GaugedSystem
{
public:
  /// The first two arguments must outlive this object. For the last, see MagneticIteration.
  GuardedIteration(const Discretisation &discretisation, const MeshMagneticSystem &system, const MassFactors &factors,
                   Tangent tangent, double acceptable_rounding = 1e-6);

  VectorPotential solve(const Vector &source, const Vector &memory) override;

private:
  const Discretisation &discretisation;
  const MeshMagneticSystem &system;
  MassFactors factors;
  Tangent tangent;
  std::unique_ptr<GaugedSystem> iteration;
  std::optional<TreeSystem> factorised;
};
} // namespace heaviside
