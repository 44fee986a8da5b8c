#pragma once

#include "reduction/responses.h"

namespace heaviside
{
/// Both steps on the mesh, factorised for d/dt = s with a real s > 0. Near ω = s, their solution for the residual of a
/// reduced solution is close to its error; and a real factorisation costs a quarter of a complex one.
///
/// Where waves cross the domain at once, the insulators' ψ all but does not act back on the rest. It is then left out
/// of the large factorisation, which makes that three times cheaper, and found afterwards. The residual is that of the
/// full equations in either case, and so is the result.
class Enrichment
{
public:
  Enrichment(ReducedBasis &basis, double shift, int tree_seed);

  /// Each adds that solution to the basis, for the residual of one step. The first returns its size, relative to the
  /// step's own field, and leaves it out if that is `negligible`.
  double correct_electric(const Responses &response, double negligible);
  void correct_magnetic(const Responses &response);

private:
  void factorise_magnetic(int tree_seed);
  /// M(σ) E + M(ε) E'.
  Vector current_of(const Eigen::VectorXcd &field, const Eigen::VectorXcd &rate) const;

  ReducedBasis &basis;
  const MeshOperators &full;
  double shift;
  PotentialBasis::Functions phi;
  std::shared_ptr<InverseMatrix> electric;
  /// R, and the columns of G that are factorised with it.
  std::optional<SparseMatrix> cotree;
  std::optional<SparseMatrix> coupled;
  std::unique_ptr<InverseMatrix> magnetic;
  /// For all of ψ; null if that is coupled.
  std::shared_ptr<InverseMatrix> gradient_part;
};
} // namespace heaviside
