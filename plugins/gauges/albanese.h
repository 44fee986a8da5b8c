#pragma once

#include <heaviside/physics/gauge.h>

namespace heaviside::gauges
{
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

/// Another system's solution, with the A of this gauge.
class Regauged : public GaugedSystem
{
public:
  using Transformation = std::function<Vector(const VectorPotential &)>;

  Regauged(std::unique_ptr<GaugedSystem> system, Transformation transformation)
    : system(std::move(system))
    , transformation(std::move(transformation))
  {
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    VectorPotential potential = system->solve(source, memory);
    potential.reported = transformation(potential);
    return potential;
  }

private:
  std::unique_ptr<GaugedSystem> system;
  Transformation transformation;
};

inline int read_tree_seed(Parameters &parameters)
{
  return parameters.integer("Tree seed", 0, 1000000,
                            "Each number gives another spanning tree. E and B do not depend on it.", 0);
}
} // namespace heaviside::gauges
