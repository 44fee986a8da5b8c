#include "algebra/nodal_iteration.h"

#include "algebra/matrix_storage.h"
#include "base/stopwatch.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
NodalIteration::Matrix NodalIteration::Matrix::stored(const SparseMatrix &matrix)
{
  return {[matrix](const Vector &x) { return matrix * x; }, heaviside::diagonal(matrix), [matrix] { return matrix; }};
}

NodalIteration::NodalIteration(Matrix system_matrix, std::unique_ptr<InverseMatrix> preconditioner,
                               std::vector<int> unknown_contrast_ranks, const std::string &name, CheckedSolver &solver)
  : assemble(std::move(system_matrix.assemble))
  , solver(solver)
  , contrast_ranks(std::move(unknown_contrast_ranks))
  , n_contrast_ranks(1 +
                     static_cast<int>(parallel::maximum(
                         contrast_ranks.empty() ? 0 : *std::max_element(contrast_ranks.begin(), contrast_ranks.end()))))
  , roots(system_matrix.diagonal.parts()[0].size())
  , cycle(std::move(preconditioner))
  , iteration{std::move(system_matrix.product), [this](const Vector &r) { return cycle->solve(r); },
              solver.iterative()->most_iterations(), name}
{
  contrast_ranks.resize(roots.size(), 0);
  for (std::size_t row = 0; row < roots.size(); ++row)
    roots[row] = std::sqrt(std::abs(system_matrix.diagonal[row]));
}

std::vector<double> NodalIteration::norms_by_contrast_rank(const Vector &vector, int power) const
{
  std::vector<Complex> sums(n_contrast_ranks);
  for (std::size_t i = 0; i < contrast_ranks.size(); ++i)
    sums[contrast_ranks[i]] += std::norm(power > 0 ? vector[i] * roots[i] : vector[i] / roots[i]);
  std::vector<double> norms;
  for (const Complex sum : parallel::sum(sums))
    norms.push_back(std::sqrt(sum.real()));
  return norms;
}

Vector NodalIteration::improve(const Vector &right_hand_side, Vector solution)
{
  try
  {
    if (!solver.has_stalled(iteration.name))
      return iterate(right_hand_side, std::move(solution));
  }
  catch (const Stalled &stall)
  {
    solver.give_up(iteration.name, stall.what());
  }
  if (!factorisation)
    factorisation = solver.factorise_stalled(assemble(), iteration.name);
  return factorisation->solve(right_hand_side);
}

Vector NodalIteration::iterate(const Vector &right_hand_side, Vector solution)
{
  const Stopwatch stopwatch;
  // The electric step's error becomes a divergence of the magnetic step's source, so the tolerance is tighter here.
  const double tolerance = std::max(solver.last_iterative().tolerance() / 100, 1e-13);
  const std::vector<double> loads = norms_by_contrast_rank(right_hand_side, -1);
  int iterations = 0;
  double worst = 0;
  // A contrast rank without any field never meets its bound, so the number of rounds is limited.
  for (int round = 0; round < n_contrast_ranks + 2; ++round)
  {
    Vector residual = right_hand_side - iteration.matrix(solution);
    double reduction = tolerance;
    if (!solution.is_zero())
    {
      const std::vector<double> residuals = norms_by_contrast_rank(residual, -1);
      const std::vector<double> sizes = norms_by_contrast_rank(solution, 1);
      Vector::Part is_open(n_contrast_ranks);
      reduction = 1;
      for (int contrast_rank = 0; contrast_rank < n_contrast_ranks; ++contrast_rank)
        if (const double bound = std::max(tolerance, 1e-11) * (loads[contrast_rank] + 0.01 * sizes[contrast_rank]);
            residuals[contrast_rank] > bound)
        {
          is_open[contrast_rank] = 1;
          reduction = std::min(reduction, 0.1 * bound / residuals[contrast_rank]);
        }
      if (reduction == 1)
        break;
      Vector::Part mask(contrast_ranks.size());
      std::transform(contrast_ranks.begin(), contrast_ranks.end(), mask.begin(),
                     [&](int contrast_rank) { return is_open[contrast_rank]; });
      residual.scale(mask);
    }
    const ConjugateGradients::Result result = iteration.solve(residual, std::max(reduction, tolerance));
    worst = solution.is_zero() ? result.residual : worst;
    solution.add(1, result.solution);
    iterations += result.iterations;
    if (result.iterations == 0)
      break;
  }
  solver.record_solve(iterations, worst, stopwatch.seconds());
  return solution;
}
} // namespace heaviside
