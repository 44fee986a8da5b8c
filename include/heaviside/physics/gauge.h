#pragma once

#include <heaviside/algebra/linear_solver.h>
#include <heaviside/parameters/plugin.h>

#include <functional>
#include <optional>
#include <vector>

namespace heaviside
{
/// The two numbers that stand for d/dt and d²/dt² in the magnetic step's matrix Kν + M:
///
///     M = c1 M(σ) + c2 M(ε)
///
/// M(σ) and M(ε) are the mass matrices (7) of the paper, and Kν is the curl-curl matrix (8).
///
/// | Case                   | c1         | c2          |
/// |------------------------|------------|-------------|
/// | Phasors, equation (2)  | iω         | -ω²         |
/// | Newmark, equation (15) | γ / (β Δt) | 1 / (β Δt²) |
/// | The static limit       | 0          | 0           |
struct MassFactors
{
  /// The factor of M(σ), in 1/s.
  Complex c1 = 0;
  /// The factor of M(ε), in 1/s².
  Complex c2 = 0;

  /// Whether this is the static limit, ω = 0 or Δt = ∞.
  bool is_static() const { return c1 == 0. && c2 == 0.; }
};

class GaugedSystem;

/// The bases and matrices from which a Gauge builds the magnetic step. Gauge has an example.
///
/// The magnetic step is equation (10) of the paper. For phasors, or in one implicit solve of a time integrator as in
/// (12), it reads
///
///     (Kν + M) a = source + memory
///
/// The *edge unknowns* a are line integrals of A, in Wb. MassFactors defines Kν and M, and GaugedSystem::solve the
/// right-hand side. The equation holds for the *admitted* fields: those that obey the boundary conditions. In this
/// file, "the walls" is short for the faces that no flux crosses: the terminals, and all walls but the magnetic ones.
///
/// A *basis* is a sparse matrix whose columns are fields in edge unknowns. As in (21), a spanning tree splits the edges
/// into the tree and the cotree. Each admitted field is then, in exactly one way,
///
///     a = R a_R + G ψ
///
/// with the bases R of `cotree` and G of `gradients`. Every rank must call each function, in the same order.
class MagneticSystem
{
public:
  /// One term of a matrix for `assemble`: testᵀ (curl_curl Kν + c1 M(σ) + c2 M(ε)) trial.
  struct Term
  {
    /// The basis of the test functions, with one column for each matrix row.
    const SparseMatrix &test;
    /// The basis of the solution, with one column for each unknown.
    const SparseMatrix &trial;
    /// The factor of Kν, usually 1 or 0.
    double curl_curl = 0;
    /// The factors c1 and c2 of this term.
    MassFactors mass;
  };

  virtual ~MagneticSystem() = default;

  /// The basis R: one column for each edge that lies neither on a wall nor in the spanning tree. Each seed gives
  /// another tree.
  virtual SparseMatrix cotree(int seed) const = 0;

  /// The basis G: the gradients of the nodal functions ψ that the walls admit. For a floating conductor, one of
  /// those functions is 1 on all of it, so that rounding does not lose its potential.
  virtual const SparseMatrix &gradients() const = 0;

  /// The two kinds of column of G. They test the matrix rows C and A of the paper's constraint (19).
  enum class Where
  {
    /// The gradients that do not vanish in some conductor.
    conductors,
    /// The gradients that vanish in every conductor.
    insulators
  };
  /// The columns of G that are of one kind.
  virtual SparseMatrix gradients(Where where) const = 0;

  /// Another basis of the admitted fields, which needs no tree: the edges off the walls, and the admitted gradients of
  /// the nodal functions on the walls. Without `with_walls`, the columns of those gradients are there but zero.
  virtual SparseMatrix admitted(bool with_walls = true) const = 0;

  /// The basis N of the gradients that have no tangential part on the walls. Among the fields without such a part, they
  /// are the kernel of Kν. The orthogonal gauge (22) makes A orthogonal to them.
  virtual SparseMatrix kernel() const = 0;

  /// The largest σ in the domain at the start of the run, in S/m, as for the paper's λ in (26).
  virtual double largest_conductivity() const = 0;
  /// The largest ε in the domain at the start of the run, in F/m.
  virtual double largest_permittivity() const = 0;

  /// A copy of a field with zeros at the *hanging* edges. Those lie where a fine cell meets a coarser one; their values
  /// follow from other edges, so they are no unknowns.
  virtual Vector independent(const Vector &field) const = 0;

  /// Whether the run's linear solver is iterative. Multigrid cannot solve a matrix with a tree in it, so a gauge should
  /// then take `iteration`, and transform the A that it reports.
  virtual bool is_iterative() const = 0;
  /// The core's iterative solver of the magnetic step, whose A is in no particular gauge. Null unless `is_iterative`.
  virtual std::unique_ptr<GaugedSystem> iteration(const MassFactors &mass) const = 0;

  /// A faster system for the gauge that is zero on this seed's tree. It factorises the insulators' ψ apart from a_R. It
  /// is null unless the problem is large and linear, and its displacement currents are so weak that the result is the
  /// same to 1e-9.
  virtual std::unique_ptr<GaugedSystem> split(const MassFactors & /*mass*/, int /*seed*/) const { return nullptr; }

  /// Returns a function that subtracts from a field the gradient that makes it zero on this seed's tree. The field must
  /// have no tangential part on the walls. Every rank must call that function too.
  virtual std::function<Vector(const Vector &)> tree_projection(int seed) const = 0;

  /// The matrix basisᵀ basis, in which the hanging edges do not count.
  virtual SparseMatrix gram_matrix(const SparseMatrix &basis) const = 0;

  /// Assembles the sum of the terms. The result is symmetric if each term has the same object as `test` and `trial`.
  /// Keep gradients out of the terms with Kν: Kν G is zero, but its rounding errors would swamp M.
  virtual SparseMatrix assemble(const std::vector<Term> &terms) const = 0;

  /// Prepares to solve with a matrix, through the run's linear solver. The core scales the matrix, and checks the
  /// residual of each solution.
  virtual std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const = 0;

  /// Assembles and factorises the whole system for a = R a_R + G ψ, with the tree of this seed. The result reports
  /// R a_R, which is zero on the tree. Every rank must call this.
  virtual std::unique_ptr<GaugedSystem> tree_system(const MassFactors & /*mass*/, int /*seed*/) const
  {
    throw_core_only();
  }
};

/// A solution of the magnetic step, in edge unknowns (Wb). Its two members differ by a gradient.
struct VectorPotential
{
  /// The whole a, whose time derivative gives the induced field in E = -grad φ - A'. In the static limit only its curl
  /// matters.
  Vector full;
  /// The A of this gauge, for the output. B is its curl.
  Vector reported;
};

/// The magnetic step in one gauge, ready to be solved for one pair of MassFactors. Gauge has an example.
class GaugedSystem
{
public:
  virtual ~GaugedSystem() = default;

  /// Solves (Kν + M) a = source + memory. The core calls it on every rank.
  ///
  /// Both vectors have an entry for each edge, in amperes. `source` is the current that the electric step hands over,
  /// the j of equation (10) of the paper. `memory` is what the integrator carries over from earlier times: the other
  /// terms of (16).
  ///
  /// Leave `source` out of the matrix rows that test with gradients. It is solenoidal, so only its rounding errors
  /// would remain there, and at a current-driven terminal the current that the electric step has already imposed.
  virtual VectorPotential solve(const Vector &source, const Vector &memory) = 0;
};

/// The plugin family of `subsection Gauge`: it makes the magnetic step solvable at every time step and frequency.
///
/// Kν vanishes on gradients, so Kν + M becomes singular as M goes to zero. A gauge poses a regular system for the same
/// E and B, as the paper does with (25), and decides which A the output shows.
///
/// This plugin solves for a_R and ψ in a = R a_R + G ψ (see MagneticSystem), and reports R a_R:
///
///     [ Rᵀ (Kν + M) R   Rᵀ M G ] [ a_R ]   [ Rᵀ (source + memory) ]
///     [ Gᵀ M R          Gᵀ M G ] [ ψ   ] = [ Gᵀ memory            ]
///
/// In the static limit ψ drops out. The plugin needs the direct solver; see MagneticSystem::is_iterative.
///
/// \code
/// #include <heaviside/physics/gauge.h>
/// using namespace heaviside;
///
/// struct TreeEquations : GaugedSystem
/// {
///   TreeEquations(const MagneticSystem &system, const MassFactors &mass, const SparseMatrix &r)
///     : r_0(mass.is_static() ? r : SparseMatrix::side_by_side(r, system.gradients().zero()))
///     , r_g(mass.is_static() ? r : SparseMatrix::side_by_side(r, system.gradients()))
///     , inverse(system.invert(system.assemble({{r_0, r_0, 1, {}}, {r_g, r_g, 0, mass}})))
///   {
///   }
///   VectorPotential solve(const Vector &source, const Vector &memory) override
///   {
///     const Vector unknowns = inverse->solve(r_0.transpose_times(source) + r_g.transpose_times(memory));
///     return {r_g * unknowns, r_0 * unknowns};
///   }
///   SparseMatrix r_0, r_g; // [R, 0] and [R, G]
///   std::unique_ptr<InverseMatrix> inverse;
/// };
///
/// struct TreeGauge : Gauge
/// {
///   explicit TreeGauge(Parameters &) {}
///   std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
///   {
///     return std::make_unique<TreeEquations>(system, mass, system.cotree(0));
///   }
/// };
/// HEAVISIDE_REGISTER(Gauge, TreeGauge, "tree", "A is zero on a spanning tree.");
/// \endcode
class Gauge : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "gauge";

  /// Assembles and factorises the gauge's system. The core calls it on every rank, whenever the factors, the mesh or
  /// the linearised materials call for a new matrix. `system` outlives the result.
  virtual std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const = 0;

  /// The seed of the tree, if the reported A is just R a_R. Only such a gauge lets the core use a reduced model, which
  /// reports that A without calling `build`.
  virtual std::optional<int> plain_tree_seed() const { return {}; }
};
} // namespace heaviside
