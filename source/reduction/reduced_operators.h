#pragma once

#include "reduction/reduced_basis.h"

#include <memory>

namespace heaviside
{
/// In the coefficients of a basis as it is now. The first rank owns them all.
class ReducedOperators : public Operators
{
public:
  explicit ReducedOperators(const ReducedBasis &basis);

  int n_edges() const override { return n_owned; }
  const SparseMatrix &conductivity_mass() const override { return matrices[0]; }
  const SparseMatrix &permittivity_mass() const override { return matrices[1]; }
  const SparseMatrix &curl_curl() const override { return matrices[2]; }
  double loss(int material, const Vector &field) const override;
  PotentialBasis::Functions functions(int begin, int end) const override;
  std::unique_ptr<InverseMatrix> invert_potential(const PotentialBasis::Functions &functions,
                                                  const MassFactors &factors, const Tangent &tangent) const override;
  std::unique_ptr<GaugedSystem> invert_magnetic(const MassFactors &factors, const Tangent &tangent) override;
  LocalValues on_nodes(const Vector &potential) const override;
  LocalValues on_edges(const Vector &field) const override;

  /// On every rank.
  Eigen::VectorXcd coefficients(const Vector &field) const;

  /// Wᵀ M(σ) W of all materials.
  Eigen::MatrixXd all_conductivity;

private:
  Vector unit(int column) const;
  Vector form(const Vector &full) const;
  SparseMatrix selection(const std::vector<int> &columns) const;

  const ReducedBasis &basis;
  int size;
  int n_owned;
  std::vector<SparseMatrix> matrices;
};
} // namespace heaviside
