#include "iterative/hypre.h"

#include <heaviside/algebra/iterative_solver.h>

#include <HYPRE_parcsr_ls.h>

namespace
{
using namespace heaviside;

/// hypre's numbers for HMIS coarsening, ℓ1 symmetric Gauss-Seidel, and extended+i interpolation. The smoother also
/// stands in for the coarsest solve, because that matrix may be singular.
constexpr int coarsening = 10;
constexpr int smoother = 8;
constexpr int interpolation = 6;
/// The most entries in a row of an interpolation matrix.
constexpr int entries_a_row = 4;
/// Two unknowns are strongly coupled if their entry is at least this share of the largest one beside the diagonal.
constexpr double strength = 0.25;

/// A preconditioner: each solve is one multigrid cycle of a hypre solver, BoomerAMG or AMS, from a guess of zero.
class Cycle : public InverseMatrix
{
public:
  using Call = decltype(&HYPRE_AMSSolve);

  Cycle(const SparseMatrix &given, Call apply, decltype(&HYPRE_AMSDestroy) destroy)
    : matrix(given)
    , right_hand_side(given.n_owned_rows())
    , solution(given.n_owned_rows())
    , apply(apply)
    , destroy(destroy)
  {
  }

  Cycle(const Cycle &) = delete;
  Cycle &operator=(const Cycle &) = delete;
  ~Cycle() override { destroy(solver); }

  /// Calls the solver's function for the setup or for a solve; hypre gives both the same signature.
  void run(Call call) { hypre::check(call(solver, matrix.get(), right_hand_side.get(), solution.get())); }

  Vector solve(const Vector &residual) override
  {
    right_hand_side.set(residual.parts()[0]);
    HYPRE_ParVectorSetConstantValues(solution.get(), 0);
    run(apply);
    return Vector(solution.values());
  }

  HYPRE_Solver solver = nullptr;
  /// The gradient and the interpolations, to which AMS keeps pointers.
  std::list<hypre::Matrix> auxiliary;

private:
  hypre::Matrix matrix;
  hypre::Column right_hand_side;
  hypre::Column solution;
  Call apply;
  decltype(&HYPRE_AMSDestroy) destroy;
};

/// Gives the core's conjugate gradients their preconditioners: algebraic multigrid (BoomerAMG) for node unknowns, and
/// the auxiliary-space Maxwell solver (AMS) for edge unknowns.
class Multigrid : public IterativeSolver
{
public:
  explicit Multigrid(Parameters &parameters)
    : reduction(parameters.positive("Tolerance", "", "By which an iterative solve reduces its error.", 1e-8))
    , limit(parameters.integer("Maximum iterations", 1, 1000000, "A solve that needs more has stalled.", 1000))
    , may_fall_back(parameters.flag(
          "Fall back", "Whether the direct solver takes over a solve that stalls. If not, the run fails.", true))
    , direct(create_plugin(family, "direct", parameters))
  {
    parameters.require(reduction >= 1e-12 && reduction <= 1e-3, "Tolerance", "must lie between 1e-12 and 1e-3");
  }

  double tolerance() const override { return reduction; }
  int most_iterations() const override { return limit; }
  LinearSolver *direct_solver() override { return dynamic_cast<LinearSolver *>(direct.get()); }
  bool falls_back() const override { return may_fall_back; }

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    auto cycle = std::make_unique<Cycle>(matrix, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGDestroy);
    HYPRE_Solver &amg = cycle->solver;
    HYPRE_BoomerAMGCreate(&amg);
    HYPRE_BoomerAMGSetMaxIter(amg, 1);
    HYPRE_BoomerAMGSetTol(amg, 0);
    HYPRE_BoomerAMGSetCoarsenType(amg, coarsening);
    HYPRE_BoomerAMGSetRelaxType(amg, smoother);
    HYPRE_BoomerAMGSetCycleRelaxType(amg, smoother, 3);
    HYPRE_BoomerAMGSetInterpType(amg, interpolation);
    HYPRE_BoomerAMGSetPMaxElmts(amg, entries_a_row);
    HYPRE_BoomerAMGSetStrongThreshold(amg, strength);

    cycle->run(HYPRE_BoomerAMGSetup);
    return cycle;
  }

  std::unique_ptr<InverseMatrix> invert_curl(const SparseMatrix &matrix, const AuxiliarySpace &nodes) override
  {
    auto cycle = std::make_unique<Cycle>(matrix, HYPRE_AMSSolve, HYPRE_AMSDestroy);
    const auto keep = [&](const SparseMatrix &one) { return cycle->auxiliary.emplace_back(one).get(); };
    HYPRE_Solver &ams = cycle->solver;
    HYPRE_AMSCreate(&ams);
    HYPRE_AMSSetMaxIter(ams, 1);
    HYPRE_AMSSetTol(ams, 0);
    HYPRE_AMSSetPrintLevel(ams, 0);
    HYPRE_AMSSetDiscreteGradient(ams, keep(nodes.gradient));
    const std::array components = {keep(nodes.interpolations[0]), keep(nodes.interpolations[1]),
                                   keep(nodes.interpolations[2])};
    HYPRE_AMSSetInterpolations(ams, nullptr, components[0], components[1], components[2]);
    HYPRE_AMSSetBetaPoissonMatrix(ams, nullptr); // the core corrects the gradients itself
    HYPRE_AMSSetCycleType(ams, 14);              // adds up the corrections in x, y and z
    HYPRE_AMSSetSmoothingOptions(ams, 2, 1, 1, 1);
    HYPRE_AMSSetAlphaAMGOptions(ams, coarsening, 1, smoother, strength, interpolation, entries_a_row);
    HYPRE_AMSSetAlphaAMGCoarseRelaxType(ams, smoother);
    cycle->run(HYPRE_AMSSetup);
    return cycle;
  }

private:
  double reduction;
  int limit;
  bool may_fall_back;
  std::unique_ptr<Plugin> direct;
};

HEAVISIDE_REGISTER(
    LinearSolver, Multigrid, "iterative",
    "Conjugate gradients with a multigrid over degrees and refinements, and hypre's algebraic multigrid below that.");
} // namespace
