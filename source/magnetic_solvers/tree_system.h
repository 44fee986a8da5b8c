#pragma once

#include <heaviside/physics/gauge.h>

namespace heaviside
{
/// The magnetic step in the tree gauge: the only place where that gauge is solved, on the mesh or in a reduced basis.
///
/// The unknowns are the cotree values a_R of equation (21) of the paper, and a scalar potential ψ that carries what
/// a_T = 0 would otherwise delete. With a = R a_R + G ψ, and M for the sum of the terms:
///
///     [ Rᵀ (Kν + M) R   Rᵀ M G ] [ a_R ]   [ Rᵀ (source + memory) ]
///     [ Gᵀ M R          Gᵀ M G ] [ ψ   ] = [ Gᵀ memory            ]
///
/// Kν never sees a gradient, and the rows of G never see the solenoidal source. In the static limit G is left out:
/// the first row then no longer holds ψ, and neither E nor B needs it.
class TreeSystem : public GaugedSystem
{
public:
  /// `rotational` is the basis [R, 0], `full` is [R, G], and `inverse` is that of the matrix above.
  TreeSystem(SparseMatrix rotational, SparseMatrix full, std::unique_ptr<InverseMatrix> inverse)
    : rotational(std::move(rotational))
    , full(std::move(full))
    , inverse(std::move(inverse))
  {
  }

  /// The unknowns [a_R, ψ].
  Vector solve_for_unknowns(const Vector &source, const Vector &memory)
  {
    return inverse->solve(rotational.transpose_times(source) + full.transpose_times(memory));
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    const Vector unknowns = solve_for_unknowns(source, memory);
    return {full * unknowns, rotational * unknowns};
  }

  const SparseMatrix rotational;
  const SparseMatrix full;

private:
  std::unique_ptr<InverseMatrix> inverse;
};
} // namespace heaviside
