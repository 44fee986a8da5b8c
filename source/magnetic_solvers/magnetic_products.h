#pragma once

#include "magnetic_solvers/magnetic_system.h"

namespace heaviside
{
/// The products of an edge vector with Kν, and with the sum M of the terms, with the variable cells as in a tangent.
/// Where it can, it shares the terms' own matrices, which above degree 1 store no entries.
class MagneticProducts
{
public:
  MagneticProducts(const Discretisation &discretisation, const MassFactors &factors, const Tangent &tangent)
    : terms(discretisation.terms)
    , factors(factors)
  {
    if (!discretisation.variable.exists && (discretisation.space.degree > 1 || factors.is_static()))
      return;
    const SparseMatrix all_edges = identity_basis(discretisation.space);
    if (discretisation.variable.exists)
      own_stiffness = discretisation.assemble({{all_edges, all_edges, 1, {}}}, tangent, Integrand::curl_curl);
    if (!factors.is_static())
      own_mass = discretisation.assemble({{all_edges, all_edges, 0, factors}}, tangent, Integrand::curl_curl);
  }

  Vector stiffness(const Vector &a) const { return (own_stiffness ? *own_stiffness : terms.curl_curl()) * a; }

  /// The static limit has no M.
  Vector mass(const Vector &a) const
  {
    return factors.is_static() ? Vector() : (own_mass ? *own_mass * a : terms.times(factors, a));
  }

  /// The factor by which a solve must tighten its tolerance. Where the inductance holds a current far below V / R, that
  /// current is what remains when the two steps' fields cancel. The magnetic share of the solution's `energy` tells by
  /// how much.
  double tightening(const Vector &rotational, Complex energy) const
  {
    return 1e4 * std::abs(inner_product(rotational, stiffness(rotational))) / std::abs(energy);
  }

private:
  const Terms &terms;
  MassFactors factors;
  std::optional<SparseMatrix> own_stiffness;
  std::optional<SparseMatrix> own_mass;
};
} // namespace heaviside
