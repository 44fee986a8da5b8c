#include <heaviside/physics/gauge.h>

namespace
{
using namespace heaviside;

/// With a = R a_R + G ψ:
///
///     [ Rᵀ (Kν + M) R   Rᵀ M G ] [ a_R ]   [ Rᵀ (source + memory) ]
///     [ Gᵀ M R          Gᵀ M G ] [ ψ   ] = [ Gᵀ memory            ]
///
/// In the static limit the first row no longer holds ψ, and neither E nor B needs it.
class AlbaneseSystem : public GaugedSystem
{
public:
  AlbaneseSystem(const MagneticSystem &system, const MassFactors &mass, const SparseMatrix &cotree)
    : rotational(mass.is_static() ? cotree : SparseMatrix::side_by_side(cotree, system.gradients().zero()))
    , full(mass.is_static() ? cotree : SparseMatrix::side_by_side(cotree, system.gradients()))
    , inverse(system.invert(system.assemble({{rotational, rotational, 1, {}}, {full, full, 0, mass}})))
  {
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    const Vector unknowns = inverse->solve(rotational.transpose_times(source) + full.transpose_times(memory));
    return {full * unknowns, rotational * unknowns};
  }

private:
  /// [R, 0] and [R, G].
  SparseMatrix rotational;
  SparseMatrix full;
  std::unique_ptr<InverseMatrix> inverse;
};

class Albanese : public Gauge
{
public:
  explicit Albanese(Parameters &parameters)
    : seed(parameters.integer("Tree seed", 0, 1000000,
                              "Each number gives another spanning tree. E and B do not depend on it.", 0))
  {
  }

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    return std::make_unique<AlbaneseSystem>(system, mass, system.cotree(seed));
  }

private:
  int seed;
};

HEAVISIDE_REGISTER_DEFAULT(Gauge, Albanese, "albanese",
                           "A is zero on a spanning tree, and a scalar potential carries its gradient part. Symmetric, "
                           "and well conditioned at every frequency.");
} // namespace
