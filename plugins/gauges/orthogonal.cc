#include "albanese.h"

namespace
{
using namespace heaviside;

/// a_T = K_TR K_RR⁻¹ a_R says that A lies in the range of Kν, and so is orthogonal to its kernel N. That inverse is
/// dense, but the same A follows from the tree gauge's by one sparse scalar solve:  A - N (NᵀN)⁻¹ Nᵀ A.
class OrthogonalSystem : public gauges::AlbaneseSystem
{
public:
  OrthogonalSystem(const MagneticSystem &system, const MassFactors &mass, int seed)
    : AlbaneseSystem(system, mass, system.cotree(seed))
    , kernel(system.kernel())
    , laplacian(system.invert(system.gram_matrix(kernel)))
  {
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    VectorPotential potential = AlbaneseSystem::solve(source, memory);
    potential.reported.add(-1, kernel * laplacian->solve(kernel.transpose_times(potential.reported)));
    return potential;
  }

private:
  SparseMatrix kernel;
  std::unique_ptr<InverseMatrix> laplacian;
};

class Orthogonal : public Gauge
{
public:
  explicit Orthogonal(Parameters &parameters)
    : seed(gauges::read_tree_seed(parameters))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    return std::make_unique<OrthogonalSystem>(system, mass, seed);
  }

private:
  int seed;
};

HEAVISIDE_REGISTER(Gauge, Orthogonal, "orthogonal",
                   "The unknowns of A are orthogonal to all gradients, so A does not depend on the tree.");
} // namespace
