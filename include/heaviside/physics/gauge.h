#pragma once

#include <heaviside/algebra/linear_solver.h>
#include <heaviside/parameters/plugin.h>

#include <functional>
#include <optional>
#include <vector>

namespace heaviside
{
/// The factors in M = c1 M(σ) + c2 M(ε): iω and -ω², or the integrator's.
struct MassFactors
{
  Complex c1 = 0;
  Complex c2 = 0;

  /// Whether this is the limit ω = 0 or Δt = ∞.
  bool is_static() const { return c1 == 0. && c2 == 0.; }
};

class GaugedSystem;

/// What a gauge builds the magnetic step from: (Kν + M) a = source + memory, for the fields that the walls admit.
///
/// A *basis* is a matrix whose columns are fields in edge unknowns. The columns of `cotree` and `gradients` together
/// are a basis of the admitted fields: a = R a_R + G ψ.
class MagneticSystem
{
public:
  /// testᵀ (curl_curl Kν + c1 M(σ) + c2 M(ε)) trial.
  struct Term
  {
    const SparseMatrix &test;
    const SparseMatrix &trial;
    double curl_curl = 0;
    MassFactors mass;
  };

  virtual ~MagneticSystem() = default;

  /// R: the edges that lie neither on a wall nor in the spanning tree. Each seed gives another tree.
  virtual SparseMatrix cotree(int seed) const = 0;

  /// G: the gradients of the admitted ψ. A floating conductor has one function that is 1 on all of it.
  virtual const SparseMatrix &gradients() const = 0;

  /// The columns of G whose functions have a gradient in some conductor, or the others.
  enum class Where
  {
    conductors,
    insulators
  };
  virtual SparseMatrix gradients(Where where) const = 0;

  /// Another basis of the admitted fields, without a tree: the edges off the walls, and gradients for the walls.
  /// Without `with_walls`, the columns of those gradients are zero.
  virtual SparseMatrix admitted(bool with_walls = true) const = 0;

  /// N: a basis of the gradients that have no tangential part on the walls. They are the kernel of Kν there.
  virtual SparseMatrix kernel() const = 0;

  virtual double largest_conductivity() const = 0;
  virtual double largest_permittivity() const = 0;

  /// With zeros at the hanging edges, which are no unknowns.
  virtual Vector independent(const Vector &field) const = 0;

  /// Whether the run's solver is iterative. Multigrid cannot solve a matrix with a tree in it, so a gauge should then
  /// take `iteration`, which solves in no particular gauge, and transform its A. Otherwise `iteration` gives nothing.
  virtual bool is_iterative() const = 0;
  virtual std::unique_ptr<GaugedSystem> iteration(const MassFactors &mass) const = 0;

  /// A faster system for the gauge a_T = 0, where the problem is large and so slow that it falls into two to within
  /// 1e-9. Otherwise null.
  virtual std::unique_ptr<GaugedSystem> split(const MassFactors & /*mass*/, int /*seed*/) const { return nullptr; }

  /// Subtracts from a field without a tangential part on the walls the gradient that makes it zero on the tree.
  virtual std::function<Vector(const Vector &)> tree_projection(int seed) const = 0;

  /// basisᵀ basis, without the hanging edges.
  virtual SparseMatrix gram_matrix(const SparseMatrix &basis) const = 0;

  /// The sum of the terms. It is symmetric if each has the same object on both sides. Keep gradients out of Kν:
  /// the rounding errors would swamp M.
  virtual SparseMatrix assemble(const std::vector<Term> &terms) const = 0;

  /// Through the run's linear solver, scaled to a unit diagonal, with each residual checked.
  virtual std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const = 0;

  /// The factorised system for a = R a_R + G ψ, with the tree of this seed. It reports R a_R, which is zero on the
  /// tree.
  virtual std::unique_ptr<GaugedSystem> tree_system(const MassFactors & /*mass*/, int /*seed*/) const
  {
    throw_core_only();
  }
};

/// A solution of the magnetic step, in edge unknowns. The two differ by a gradient.
struct VectorPotential
{
  /// a, whose time derivative is the induced field. In the static limit only its curl matters.
  Vector full;
  /// The A of this gauge, for the output. B is its curl.
  Vector reported;
};

/// The magnetic step in one gauge, for one pair of factors.
class GaugedSystem
{
public:
  virtual ~GaugedSystem() = default;

  /// Leave `source` out of the rows that test with gradients. It is solenoidal, so only its rounding errors would
  /// remain, and at a current-driven terminal the current that the first step has already imposed.
  /// `memory` is what the integrator carries over from earlier times.
  virtual VectorPotential solve(const Vector &source, const Vector &memory) = 0;
};

/// The plugins of `subsection Gauge`.
class Gauge : public Plugin
{
public:
  static constexpr const char *family = "gauge";

  /// `system` outlives the result.
  virtual std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const = 0;

  /// If its A is just the cotree part for this seed, a reduced model can stand in for it.
  virtual std::optional<int> plain_tree_seed() const { return {}; }
};
} // namespace heaviside
