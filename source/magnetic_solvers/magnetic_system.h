#pragma once

#include "algebra/triangular_solver.h"
#include "discretisation/discretisation.h"
#include "magnetic_solvers/tree_system.h"
#include "spaces/spanning_tree.h"

#include <functional>
#include <memory>

namespace heaviside
{
/// The bases and matrices of the magnetic step on the mesh, from which a gauge builds its system.
class MeshMagneticSystem : public MagneticSystem
{
public:
  explicit MeshMagneticSystem(const Discretisation &discretisation);

  /// Has the gauge build its system, with the variable cells' law as in the tangent.
  std::unique_ptr<GaugedSystem> build(const Gauge &gauge, const MassFactors &factors, const Tangent &tangent);

  SparseMatrix cotree(int seed) const override;
  const SparseMatrix &gradients() const override { return psi().gradients; }
  SparseMatrix gradients(Where where) const override;
  SparseMatrix admitted(bool with_walls) const override;
  SparseMatrix kernel() const override;
  double largest_conductivity() const override { return largest_entry(Vector(discretisation.media.conductivity)); }
  double largest_permittivity() const override { return largest_entry(Vector(discretisation.media.permittivity)); }
  Vector independent(const Vector &field) const override { return discretisation.space.edges.independent(field); }
  bool is_iterative() const override { return discretisation.solver.iterative() != nullptr; }
  std::unique_ptr<GaugedSystem> iteration(const MassFactors &mass) const override;
  std::unique_ptr<GaugedSystem> split(const MassFactors &mass, int seed) const override;
  std::unique_ptr<GaugedSystem> tree_system(const MassFactors &mass, int seed) const override;
  std::function<Vector(const Vector &)> tree_projection(int seed) const override;
  SparseMatrix gram_matrix(const SparseMatrix &basis) const override;
  SparseMatrix assemble(const std::vector<Term> &terms) const override;
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const override;

  /// What `tree_system` returns, with its bases in view. If `invert_sum` is given, it assembles and inverts the matrix.
  using SumInversion = std::function<std::unique_ptr<InverseMatrix>(const std::vector<Term> &)>;
  TreeSystem factorise_tree(const MassFactors &mass, int seed, const SumInversion &invert_sum = {}) const;

  SpanningTree spanning_tree(int seed) const;

  /// The source with its divergence carried off along a tree, as a factorisation in the tree gauge takes it. The
  /// electric step's current is solenoidal only to that step's tolerance, at which an iteration would stall.
  Vector solenoidal(const Vector &source) const;

  /// The number of independent unknowns in a = E x + G ψ, for the basis `edges` of `free_edges`.
  int count_unknowns(const SparseMatrix &edges, const MassFactors &mass) const;

  /// The inverse of Gᵀ M G / c1. The electric step often has the same matrix, and then shares it.
  std::shared_ptr<InverseMatrix> invert_gradient_part(const MassFactors &mass, Tangent tangent) const;

  /// The basis E of all edges that lie on no wall and no terminal, in any space on this coarse mesh.
  SparseMatrix free_edges(const Space &space) const;

  /// The functions of ψ, whose gradients are the basis G. The static limit needs none, so they are made when every rank
  /// first asks for them.
  const PotentialBasis::Functions &psi() const
  {
    return known_psi ? *known_psi : known_psi.emplace(psi_basis.functions());
  }
  const PotentialBasis psi_basis;

private:
  /// The gradients that lie in the kernel of Kν, and the solver for their factors from a field's values on a tree.
  struct TreeSolver
  {
    int seed;
    SparseMatrix kernel;
    std::shared_ptr<const TriangularSolver> solver;
  };
  const TreeSolver &tree_solver(int seed) const;
  /// For work that any tree serves: the last one, if there is one.
  const TreeSolver &any_tree_solver() const { return tree_solver(last_tree ? last_tree->seed : 0); }
  std::vector<bool> cotree_flags(int seed) const;

  const Discretisation &discretisation;
  /// The tangent that `assemble` uses while a gauge builds its system.
  Tangent tangent_in_force;
  mutable std::optional<PotentialBasis::Functions> known_psi;
  mutable std::optional<TreeSolver> last_tree;
};
} // namespace heaviside
