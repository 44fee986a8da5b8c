#include "direct/analysis.h"
#include "direct/blas_threads.h"
#include "direct/factorisations.h"

#include "direct/first_rank.h"

#include <algorithm>
#include <cmath>
#include <heaviside/base/log.h>
#include <malloc.h>
#include <numeric>

std::vector<int> heaviside::direct::elimination_order(const SparseMatrix &matrix)
{
  const std::vector<double> keys = FirstRank(matrix.n_owned_rows()).gather(matrix.elimination_keys());
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return keys[a] < keys[b]; });
  return order;
}

void heaviside::direct::require_memory(double bytes)
{
  if (const double memory = parallel::memory(); bytes > memory)
    throw std::runtime_error("out of memory: its factorisation would need " + to_text(std::ceil(bytes / 1e7) / 100) +
                             " of the " + to_text(std::floor(memory / 1e7) / 100) +
                             " GB of memory; use the iterative solver, a coarser mesh or more machines");
}

void heaviside::direct::make_room(double bytes)
{
  if (bytes > 1e8)
    malloc_trim(0);
}

namespace
{
using namespace heaviside;

/// Chooses a factorisation for each matrix. A symmetric matrix on one rank takes Cholesky's, real or complex. MUMPS
/// takes all others, and a complex one that turns out to need pivoting.
class DirectSolver : public LinearSolver
{
public:
  explicit DirectSolver(Parameters & /*parameters*/) {}

  std::unique_ptr<InverseMatrix> invert(const SparseMatrix &matrix) override
  {
    if (parallel::n_ranks() == 1 && matrix.is_symmetric() && matrix.is_complex())
      if (auto inverse = direct::factorise_without_pivoting(matrix, analyses.analyse(matrix)))
        return inverse;
    const direct::BlasThreads threads(matrix.n_rows());
    if (parallel::n_ranks() == 1 && matrix.is_symmetric() && !matrix.is_complex())
      return direct::factorise_with_cholmod(matrix, analyses.analyse(matrix));
    return direct::factorise_with_mumps(matrix);
  }

private:
  direct::AnalysisCache analyses;
};

HEAVISIDE_REGISTER(
    LinearSolver, DirectSolver, "direct",
    "A sparse factorisation that uses the symmetry: Cholesky's on one rank where that is stable, otherwise MUMPS.");
} // namespace
