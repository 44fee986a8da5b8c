#include <heaviside/algebra/linear_solver.h>
#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
#include <tuple>
#include <utility>

namespace
{
using namespace heaviside;

/// Returns a positive number as text with two significant digits.
std::string rounded(double value)
{
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return to_text(std::round(value / unit) * unit);
}

// The constants of these estimates are fitted to the runs in doc/performance.md. Of the times, only the ratio matters.

/// How many numbers the factorisations hold.
double factor_entries(const Workload &work)
{
  // Few unknowns separate the two halves of a thin layer, so its factorisation is small.
  const bool has_layers = !work.has_hexahedra && work.share_of_flat_cells > 0.05;
  return (has_layers ? 7 : 10) * std::pow(work.unknowns, 4. / 3) * (work.is_complex ? 2 : 1);
}

double seconds_of_direct(const Workload &work)
{
  const double n = work.unknowns;
  const double elimination = (work.is_complex ? 6e-11 : 1.5e-11) * (work.has_hexahedra ? 1 : 2.5) * n * n;
  return (work.is_complex ? 1.2e-5 : 4e-6) * n + elimination + work.solves * 4e-10 * factor_entries(work);
}

double seconds_of_iterative(const Workload &work)
{
  // The seconds for each unknown of a real matrix.
  double setup = 3e-6;
  double solve = work.degree == 1 ? 3e-6 : 5e-6;
  if (work.degree == 1 && !work.can_coarsen) // the algebraic multigrid takes all of it
    std::tie(setup, solve) = std::pair(7e-6, 1.5e-5);
  else if (!work.has_hexahedra)
    setup = solve = 3.5e-6 * std::pow(2.6, work.degree - 2);
  if (work.share_of_flat_cells > 0.05)
    solve *= work.has_hexahedra ? 1.5 : 4;
  const double seconds = work.unknowns * (setup + work.solves * solve) * (work.is_complex ? 2.5 : 1);
  // The flat cells are factorised.
  Workload flat = work;
  flat.unknowns *= work.share_of_flat_cells;
  return seconds * (work.has_magnetic_step ? 1 : 0.5) + (work.has_hexahedra ? 0 : seconds_of_direct(flat));
}

/// Hands each mesh to the direct or the iterative solver, by estimates of their time and memory.
class AutomaticSolver : public LinearSolver
{
public:
  explicit AutomaticSolver(Parameters &parameters)
    : direct(create_plugin(family, "direct", parameters))
    , iterative(create_plugin(family, "iterative", parameters))
  {
  }

  LinearSolver &choose(const Workload &work) override
  {
    const double n = work.unknowns;
    const double bytes = 12 * factor_entries(work) * (work.is_complex || parallel::n_ranks() > 1 ? 1.5 : 1);
    const bool fits = bytes < 0.7 * parallel::memory();
    const double direct_seconds = seconds_of_direct(work);
    const double iterative_seconds = seconds_of_iterative(work);

    // The direct solver cannot fail to converge, so it takes a small problem.
    const bool is_faster = direct_seconds > 2 && iterative_seconds < direct_seconds;
    const bool has_waves = work.wavelengths > 0.5;
    const bool doubts_gauge = !work.has_plain_gauge && n < 1e5 + 4e5 * work.solves;
    const bool is_direct = work.needs_factors || (fits && (has_waves || doubts_gauge || !is_faster));
    std::string reason =
        "it should be " +
        (is_direct ? "about as fast or faster" : rounded(direct_seconds / iterative_seconds) + " times as fast") +
        " for " + to_text(work.solves) + " solve(s) a matrix";
    if (work.needs_factors)
      reason = "this run needs a factorisation";
    else if (!fits)
      reason = "a factorisation would take about " + rounded(bytes / 1e9) + " of the " +
               rounded(parallel::memory() / 1e9) + " GB of memory";
    else if (has_waves && is_faster)
      reason = "multigrid converges badly on a domain of " + rounded(work.wavelengths) + " wavelengths";
    else if (doubts_gauge && is_faster)
      reason = "not every gauge works with the iterative one";
    if (std::exchange(last_choice, is_direct) != is_direct || n > 2 * logged_unknowns)
    {
      logged_unknowns = n;
      log_note(std::string("Linear solver: ") + (is_direct ? "direct" : "iterative") + " for about " + rounded(n) +
               " unknowns, because " + reason);
    }
    return dynamic_cast<LinearSolver &>(is_direct ? *direct : *iterative);
  }

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    return dynamic_cast<LinearSolver &>(*direct).invert(matrix);
  }

private:
  std::unique_ptr<Plugin> direct;
  std::unique_ptr<Plugin> iterative;
  /// Whether the last mesh took the direct solver. A choice is logged if it differs, or the unknowns have doubled.
  std::optional<bool> last_choice;
  double logged_unknowns = 0;
};

HEAVISIDE_REGISTER_DEFAULT(
    LinearSolver, AutomaticSolver, "automatic",
    "Chooses between the direct and the iterative solver by size, memory and number of solves, and logs why.");
} // namespace
