#include <heaviside/algebra/linear_solver.h>
#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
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

/// Hands each mesh to the direct or the iterative solver, by estimates of their time and memory.
class AutomaticSolver : public LinearSolver
{
public:
  explicit AutomaticSolver(Parameters &parameters)
    : direct(create_plugin(family, "direct", parameters))
    , iterative(create_plugin(family, "iterative", parameters))
  {
  }

  /// The constants of the estimates hold for compact meshes on one core. Of the times, only the ratio matters.
  LinearSolver &choose(const Workload &work) override
  {
    const double n = work.unknowns;
    const bool has_flat_cells = work.share_of_flat_cells > 0.05;
    // Few unknowns separate the two halves of a thin layer, so its factorisation is small.
    const double entries = (has_flat_cells ? 7 : 14) * std::pow(n, 4. / 3) * (work.is_complex ? 2 : 1);
    const double bytes = 12 * entries * (work.is_complex || parallel::n_ranks() > 1 ? 1.5 : 1);
    const double direct_seconds = 2e-10 * n * n * (work.is_complex ? 4 : 1) + work.solves * 1.5e-9 * entries;
    const double iterative_seconds =
        n * (1e-5 + work.solves * 4e-5 * (work.is_complex ? 4 : 1)) * (work.has_magnetic_step ? 1 : 0.3);
    const bool fits = bytes < 0.7 * parallel::memory();

    // The direct solver cannot fail to converge, so the iterative one must win clearly.
    const bool is_faster = 2 * iterative_seconds < direct_seconds;
    const bool has_waves = work.wavelengths > 0.5;
    const bool is_direct = work.needs_factors || (fits && (has_waves || has_flat_cells || !is_faster));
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
    else if (has_flat_cells && is_faster)
      reason = "multigrid converges badly on flat tetrahedra and prisms";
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
