#pragma once

#include "magnetic_solvers/split_system.h"
#include "reduction/responses.h"

namespace heaviside
{
/// Both steps on the mesh, factorised for d/dt = s with a real s > 0. Near ω = s, their solution for the residual of a
/// reduced solution is close to its error; and a real factorisation costs a quarter of a complex one.
/// The second step is split well beyond where that is exact: the residual is that of the full equations.
class Enrichment
{
public:
  Enrichment(ReducedBasis &basis, double shift, int tree_seed);

  /// Each adds that solution to the basis, for the residual of one step. The first returns its size, relative to the
  /// step's own field, and leaves it out if that is `negligible`.
  double correct_electric(const Responses &response, double negligible);
  void correct_magnetic(const Responses &response);

private:
  /// M(σ) E + M(ε) E'.
  Vector current_of(const Eigen::VectorXcd &field, const Eigen::VectorXcd &rate) const;

  ReducedBasis &basis;
  const MeshOperators &full;
  PotentialBasis::Functions phi;
  std::shared_ptr<InverseMatrix> electric;
  /// If there is a magnetic step, it has one of these two systems.
  std::optional<SplitSystem> split;
  std::optional<TreeSystem> whole;
};
} // namespace heaviside
