#include "algebra/checked_solver.h"

#include "algebra/algebraic_cycle.h"
#include "algebra/matrix_storage.h"
#include "algebra/nodal_iteration.h"
#include "algebra/norm_estimate.h"
#include "base/stopwatch.h"
#include "parameters/blame.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
#include <limits>
#include <utility>

namespace heaviside
{
namespace
{
/// Bounds on |b - A x| / |b| for the scaled system. A solution above `good_residual` is refined, and one that stays
/// above `acceptable_residual` is refused.
constexpr double good_residual = 1e-10;
constexpr double acceptable_residual = 1e-7;
/// Deep in a good conductor at gigahertz, the cotree part of the vector potential and its gradient part all but cancel,
/// and |x| is 1e8 |b|. A residual that is nothing but the rounding of such an x passes up to this bound.
constexpr double acceptable_rounding = 1e-5;
constexpr int most_refinements = 3;

/// The factors that scale the owned matrix rows, and those that scale the owned columns. They are 1 / √|a_ii| if the
/// matrix is symmetric; otherwise they make the largest entry of each matrix row, and then of each column, 1.
std::array<Vector::Part, 2> scaling_factors(const SparseMatrix &matrix, const std::string &name)
{
  if (matrix.n_rows() != matrix.n_columns())
    throw std::runtime_error("the matrix of the " + name + " is not square");
  std::array<Vector::Part, 2> factors;
  if (matrix.is_symmetric())
  {
    const Vector entries = diagonal(matrix);
    for (int i = 0; i < matrix.n_owned_rows(); ++i)
      factors[0].push_back(std::sqrt(std::abs(entries[i])));
    factors[1] = factors[0];
  }
  else
    factors = largest_entries(matrix);
  bool is_regular = true;
  for (Vector::Part &side : factors)
    for (double &factor : side)
    {
      is_regular = is_regular && std::isnormal(factor);
      factor = 1 / factor;
    }
  if (parallel::maximum(is_regular ? 0. : 1.) > 0)
    throw std::runtime_error("the matrix of the " + name +
                             " has a diagonal entry that vanishes or overflows; check the sizes of the materials, the "
                             "frequency and the time step");
  return factors;
}

/// The plugin's inverse of the scaled matrix, with iterative refinement and a check of each residual.
class CheckedInverse : public InverseMatrix
{
public:
  CheckedInverse(SparseMatrix unscaled, std::string system_name, LinearSolver &plugin, CheckedSolver &owner,
                 bool is_checked)
    : name(std::move(system_name))
    , is_checked(is_checked)
    , owner(owner)
    , plugin(plugin)
    , factors(scaling_factors(unscaled, name))
    , matrix(scale(std::move(unscaled), factors[0], factors[1]))
  {
    try
    {
      if (matrix.n_rows() > 0)
        inverse = blaming(plugin, [&] { return plugin.invert(matrix); });
    }
    catch (const std::runtime_error &error)
    {
      throw std::runtime_error("the " + name + " cannot be solved: " + error.what());
    }
  }

  Vector solve(const Vector &right_hand_side) override
  {
    if (!is_checked)
      return apply_inverse(Vector(right_hand_side).scale(factors[0])).scale(factors[1]);
    const Stopwatch stopwatch;
    Vector b = right_hand_side;
    const double size = largest_entry(b.scale(factors[0]));
    if (!std::isfinite(size))
      throw std::runtime_error("the right-hand side of the " + name + " is not finite");
    if (size < std::numeric_limits<double>::min())
      return {};
    b = 1 / size * std::move(b); // so that no norm underflows while a field dies away

    const double b_norm = norm(b);
    Vector x;
    Vector excess;
    double error = HUGE_VAL;
    double plugin_seconds = 0;
    for (int refinement = 0; refinement <= most_refinements; ++refinement)
    {
      const Stopwatch in_plugin;
      x = refinement == 0 ? apply_inverse(b) : std::move(x) - apply_inverse(excess);
      plugin_seconds += in_plugin.seconds();
      excess = matrix * x - b;
      const double previous = std::exchange(error, norm(excess) / b_norm);
      if (!(error > good_residual && error < previous / 2))
        break;
    }
    if (!(error <= acceptable_residual || error <= std::min(acceptable_rounding, 1e-14 * norm(x) / b_norm)))
      throw std::runtime_error("the solve of the " + name + " failed: its relative residual is " + to_text(error) +
                               ", above " + to_text(acceptable_residual));

    owner.record_solve(iterations(), error, stopwatch.seconds(), stopwatch.seconds() - plugin_seconds);
    return size * std::move(x.scale(factors[1]));
  }

  double condition_number(bool is_scaled) override
  {
    if (matrix.n_rows() == 0)
      return 1;
    // The unscaled matrix is R⁻¹ A C⁻¹, where the diagonal matrices R and C hold the factors of the rows and columns.
    // The condition number is its 1-norm times that of its inverse C A⁻¹ R.
    std::array<Vector::Part, 2> divisors = factors;
    for (Vector::Part &side : divisors)
      for (double &divisor : side)
        divisor = 1 / divisor;
    const auto between = [&](const Vector::Part &left, const auto &product, const Vector::Part &right)
    { return [&, product](Vector x) { return is_scaled ? product(x) : Vector(product(x.scale(right)).scale(left)); }; };
    const auto times = [&](const Vector &x) { return matrix * x; };
    const auto transpose_times = [&](const Vector &x) { return matrix.transpose_times(x); };
    const auto solve = [&](const Vector &x) { return apply_inverse(x); };
    const auto solve_transposed = [&](const Vector &x) { return apply_inverse(x, !matrix.is_symmetric()); };
    const int n_rows = matrix.n_owned_rows();
    const int n_columns = matrix.n_owned_columns();
    return estimate_one_norm(n_rows, n_columns, between(divisors[0], times, divisors[1]),
                             between(divisors[1], transpose_times, divisors[0])) *
           estimate_one_norm(n_columns, n_rows, between(factors[1], solve, factors[0]),
                             between(factors[0], solve_transposed, factors[1]));
  }

  int iterations() const override { return inverse ? inverse->iterations() : 0; }
  double factor_entries() const override { return inverse ? inverse->factor_entries() : 0; }

private:
  /// Calls the plugin, which takes only vectors that are real or complex as its matrix is.
  Vector apply_inverse(const Vector &b, bool transposed = false)
  {
    const auto apply = [&](const Vector &one)
    { return blaming(plugin, [&] { return transposed ? inverse->solve_transposed(one) : inverse->solve(one); }); };
    if (b.is_zero() || b.parts().size() == (matrix.is_complex() ? 2 : 1))
      return b.is_zero() ? b : apply(b);
    if (matrix.is_complex())
      return apply(Vector({b.parts()[0], Vector::Part(b.parts()[0].size(), 0.)}));
    return apply(Vector(b.parts()[0])).add({0, 1}, apply(Vector(b.parts()[1])));
  }

  std::string name;
  bool is_checked;
  CheckedSolver &owner;
  const LinearSolver &plugin;
  std::array<Vector::Part, 2> factors;
  SparseMatrix matrix;
  std::unique_ptr<InverseMatrix> inverse;
};
} // namespace

std::unique_ptr<InverseMatrix> CheckedSolver::invert(SparseMatrix matrix, const std::string &name)
{
  if (iterative() == nullptr)
    // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): it takes the failed cast above for a null plugin.
    return factorise(std::move(matrix), name, *plugin);
  if (!matrix.is_symmetric() || matrix.is_complex())
    throw std::runtime_error("the iterative solver cannot take this matrix of the " + name + "; use the direct solver");
  const Stopwatch stopwatch;
  auto cycle = std::make_unique<AlgebraicCycle>(matrix, *iterative());
  record_setup(matrix.n_rows(), stopwatch.seconds());
  return std::make_unique<NodalIteration>(NodalIteration::Matrix::stored(matrix), std::move(cycle), std::vector<int>(),
                                          name, *this);
}

std::unique_ptr<InverseMatrix> CheckedSolver::factorise_for_preconditioner(SparseMatrix matrix, const std::string &name)
{
  return factorise(std::move(matrix), name, *iterative()->direct_solver(), false);
}

void CheckedSolver::give_up(const std::string &name, const std::string &reason)
{
  if (!last_iterative().falls_back() || last_iterative().direct_solver() == nullptr)
    throw std::runtime_error(reason + "; raise 'Linear solver/Maximum iterations', or use the direct solver");
  if (stalls.emplace(name, reason).second)
    log_note("The direct solver takes over, because " + reason);
}

std::unique_ptr<InverseMatrix> CheckedSolver::factorise_stalled(SparseMatrix matrix, const std::string &name)
{
  try
  {
    return factorise(std::move(matrix), name, *last_iterative().direct_solver());
  }
  catch (const std::runtime_error &error)
  {
    // The direct solver's advice to use the iterative one does not apply.
    const std::string cause = error.what();
    throw std::runtime_error(stalls.at(name) + ". With the direct solver, " + cause.substr(0, cause.find(';')) +
                             "; raise 'Linear solver/Maximum iterations', or use a coarser mesh or more machines");
  }
}

std::unique_ptr<InverseMatrix> CheckedSolver::factorise(SparseMatrix matrix, const std::string &name,
                                                        LinearSolver &direct, bool is_checked)
{
  const Stopwatch stopwatch;
  const int unknowns = matrix.n_rows();
  auto inverse = std::make_unique<CheckedInverse>(std::move(matrix), name, direct, *this, is_checked);
  totals.most_factor_entries = std::max(totals.most_factor_entries, inverse->factor_entries());
  if (is_checked) // a preconditioner's setup is recorded as a whole
    record_setup(unknowns, stopwatch.seconds());
  return inverse;
}

void CheckedSolver::choose(const Workload &workload)
{
  if (iterative() != nullptr)
    earlier_iterative = iterative();
  plugin = blaming(chooser, [&] { return &chooser.choose(workload); });
}

void CheckedSolver::record_setup(int unknowns, double seconds)
{
  totals.most_unknowns = std::max(totals.most_unknowns, unknowns);
  totals.factorisations += unknowns > 0 ? 1 : 0;
  totals.factorisation_seconds += seconds;
}

void CheckedSolver::record_solve(int iterations, double residual, double seconds, double check_seconds)
{
  totals.check_seconds += check_seconds;
  ++totals.solves;
  totals.worst_residual = std::max(totals.worst_residual, residual);
  totals.most_iterations = std::max(totals.most_iterations, iterations);
  totals.solve_seconds += seconds;
}
} // namespace heaviside
