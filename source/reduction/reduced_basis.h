#pragma once

#include "equations/mesh_operators.h"

#include <Eigen/Core>

namespace heaviside
{
/// A few fields W on the mesh, with the projections Wᵀ M W and Wᵀ f of the matrices and forms. It only ever grows.
///
/// Each column is a cotree field, or the gradient of a function of one contrast rank, as the unknowns of the mesh are.
/// So Kν never sees a gradient and the air's rows never see the copper, and the limit of 0 Hz is taken row by row as
/// ever. Unless flux-parallel walls tell them apart, φ and ψ share their functions. Both steps together are then a
/// Galerkin projection of Maxwell's equations, and so symmetric and passive.
class ReducedBasis
{
public:
  struct Role
  {
    /// A given field is none of the three.
    bool is_cotree = false;
    bool is_phi = false;
    bool is_psi = false;
    int contrast_rank = 0;
  };

  /// It begins with the given fields: the terminals' functions, and the applied fields.
  explicit ReducedBasis(const MeshOperators &full);

  int size() const { return static_cast<int>(roles.size()); }

  /// Each adds what is new in a field, a potential by contrast rank.
  void add_cotree(const Vector &field);
  void add_potential(const PotentialBasis::Functions &functions, const Vector &coefficients, bool is_psi);

  /// W c, on the owned edges.
  Vector expand(const Eigen::VectorXcd &coefficients) const;

  const MeshOperators &full;
  const bool shares_functions;
  std::vector<Role> roles;
  /// With ghosts. Only a gradient has nodal values.
  std::vector<Vector::Part> edge_columns;
  std::vector<Vector::Part> node_columns;

  /// Wᵀ M W for each share of each term, and Wᵀ Kν W.
  std::vector<std::vector<Eigen::MatrixXd>> shares;
  Eigen::MatrixXd curl_curl;

  /// Wᵀ f for one of the forms of `full`.
  const std::vector<double> &projected(const Vector &form) const;

  /// The columns of the given fields.
  std::vector<int> terminal_columns;
  std::vector<int> psi_terminal_columns;
  std::vector<int> applied_columns;

private:
  struct Form
  {
    const Vector *vector;
    bool is_nodal;
    std::vector<double> values;
  };

  int append(const Role &role, const Vector &field, const Vector &nodal, bool has_curl);
  /// Against the columns of the same role, and of length 1; zero if nothing is left.
  Vector orthonormalised(Vector vector, const Role &role) const;

  std::vector<bool> has_curls;
  /// In the same order on every rank.
  std::vector<Form> forms;
};
} // namespace heaviside
