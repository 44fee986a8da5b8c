#pragma once

#include "algebra/blocks.h"
#include "algebra/nodal_iteration.h"
#include "nonlinear/tangent.h"
#include "problem/ports.h"

#include <heaviside/physics/gauge.h>

namespace heaviside
{
/// The problem on its mesh, checked: what both steps are built from.
class Discretisation
{
public:
  Discretisation(const ProblemInput &input, const Mesh &mesh, int degree, bool has_magnetic_step,
                 CheckedSolver &solver);

  /// With the variable cells as in the tangent; without one, as at the start. The tangent's `slope` belongs to the
  /// integrand `nonlinear`.
  SparseMatrix assemble(const std::vector<MagneticSystem::Term> &terms, const Tangent &tangent = {},
                        Integrand nonlinear = Integrand::mass, bool is_low_order = false) const;

  /// A real matrix for multigrid: with the magnitudes of the factors, and of low order where the space offers that.
  SparseMatrix approximate(const MagneticSystem::Term &term, const Tangent &tangent, Integrand nonlinear) const;

  /// The matrices of all edge functions, without the variable cells, assembled when they are first asked for.
  const SparseMatrix &conductivity_mass() const;
  const SparseMatrix &conductivity_mass(int material) const;
  const SparseMatrix &permittivity_mass() const;
  const SparseMatrix &curl_curl() const;

  /// The inverse of Gᵀ (c1 M(σ) + c2 M(ε)) G, for the gradients of these functions.
  std::unique_ptr<InverseMatrix> invert_potential(const PotentialBasis::Functions &functions,
                                                  const MassFactors &factors, const Tangent &tangent,
                                                  const std::string &name) const;

  /// The same, if the solver is iterative.
  std::unique_ptr<NodalIteration> iterate_potential(const PotentialBasis::Functions &functions,
                                                    const MassFactors &factors, const Tangent &tangent,
                                                    const std::string &name) const;

  /// Whether the problem is large, and so slow that the magnetic step may fall into two: see TreeSystem.
  bool may_split(const MassFactors &factors) const;
  static constexpr double split_tolerance = 1e-9;

  /// M(κ) or K(κ) of all edge functions, for products alone.
  SparseMatrix matrix(Integrand integrand, Coefficient coefficient) const;
  SparseMatrix mass(Coefficient coefficient) const { return matrix(Integrand::mass, std::move(coefficient)); }

  const ProblemInput &input;
  const bool has_magnetic_step;
  const std::unique_ptr<const Space> owned_space;
  const Space &space;
  const Media media;
  const VariableMedia variable;
  const Boundaries boundaries;
  const std::vector<Port> ports;
  CheckedSolver &solver;
  const SparseMatrix all_edges;

private:
  void refuse_loops() const;
  /// The last factorisation of `invert_potential`, while someone uses it. Both steps often need the same one.
  struct PotentialInverse
  {
    SparseMatrix gradients;
    MassFactors factors;
    std::weak_ptr<InverseMatrix> inverse;
  };
  mutable std::optional<PotentialInverse> last_potential;
  mutable std::optional<SparseMatrix> m_sigma, m_epsilon, k_nu;
  mutable std::vector<std::optional<SparseMatrix>> m_sigma_of_material;
};
} // namespace heaviside
