#pragma once

#include "algebra/checked_solver.h"
#include "problem/boundaries.h"
#include "problem/media.h"

#include <heaviside/physics/gauge.h>

namespace heaviside
{
/// The problem on its mesh, checked: what both steps are built from.
class Discretisation
{
public:
  Discretisation(const ProblemInput &input, const Mesh &mesh, int degree, bool has_magnetic_step,
                 LinearSolver &solver_plugin);

  SparseMatrix assemble(const std::vector<MagneticSystem::Term> &terms) const;

  /// The matrices of all edge functions, assembled when they are first asked for.
  const SparseMatrix &conductivity_mass() const;
  const SparseMatrix &conductivity_mass(int material) const;
  const SparseMatrix &permittivity_mass() const;
  const SparseMatrix &curl_curl() const;

  /// M(κ) of all edge functions.
  SparseMatrix mass(Coefficient coefficient) const;

  const ProblemInput &input;
  const bool has_magnetic_step;
  const Space space;
  const Media media;
  const Boundaries boundaries;
  mutable CheckedSolver solver;

private:
  void refuse_loops() const;

  SparseMatrix all_edges;
  mutable std::optional<SparseMatrix> m_sigma, m_epsilon, k_nu;
  mutable std::vector<std::optional<SparseMatrix>> m_sigma_of_material;
};
} // namespace heaviside
