#include "tree_gauges.h"

namespace
{
using namespace heaviside;

/// Equation (22) of the paper, a_T = K_TR K_RR⁻¹ a_R, says that A lies in the range of Kν, and so is orthogonal to its
/// kernel N. That inverse is dense, but the same A follows from any other by one sparse scalar solve:  A - N (NᵀN)⁻¹ Nᵀ
/// A.
gauges::Regauged::Transformation orthogonal_projection(const MagneticSystem &system)
{
  const SparseMatrix kernel = system.kernel();
  const std::shared_ptr<InverseMatrix> laplacian = system.invert(system.gram_matrix(kernel));
  return [&system, kernel, laplacian](const VectorPotential &a)
  { return a.reported - kernel * laplacian->solve(kernel.transpose_times(system.independent(a.reported))); };
}

/// The gauge in which A is orthogonal to all gradients. It solves in the tree gauge, and projects the result.
class Orthogonal : public Gauge
{
public:
  explicit Orthogonal(Parameters &parameters)
    : seed(gauges::read_tree_seed(parameters))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    std::unique_ptr<GaugedSystem> solver = system.iteration(mass);
    if (!solver)
      solver = system.tree_system(mass, seed);
    return std::make_unique<gauges::Regauged>(std::move(solver), orthogonal_projection(system));
  }

private:
  int seed;
};

HEAVISIDE_REGISTER(Gauge, Orthogonal, "orthogonal",
                   "The unknowns of A are orthogonal to all gradients, so A does not depend on the tree.");
} // namespace
