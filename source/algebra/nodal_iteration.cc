#include "algebra/nodal_iteration.h"

#include "algebra/matrix_storage.h"
#include "algebra/two_level_cycle.h"
#include "base/stopwatch.h"
#include "parameters/blame.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
NodalIteration::NodalIteration(SparseMatrix system_matrix, const Preconditioning &preconditioning,
                               std::vector<int> unknown_contrast_ranks, const std::string &name, CheckedSolver &solver)
  : matrix(std::move(system_matrix))
  , solver(solver)
  , contrast_ranks(std::move(unknown_contrast_ranks))
  , n_contrast_ranks(1 +
                     static_cast<int>(parallel::maximum(
                         contrast_ranks.empty() ? 0 : *std::max_element(contrast_ranks.begin(), contrast_ranks.end()))))
  , has_two_levels(std::holds_alternative<CoarseBasis>(preconditioning))
  , iteration{[this](const Vector &x) { return matrix * x; }, [this](const Vector &r) { return precondition(r); },
              solver.iterative()->most_iterations(), name}
{
  if (!matrix.is_symmetric() || (!has_two_levels && std::get<Approximation>(preconditioning).matrix.is_complex()))
    throw std::runtime_error("the iterative solver cannot take this matrix of the " + name + "; use the direct solver");
  const Stopwatch stopwatch;
  contrast_ranks.resize(matrix.n_owned_rows(), 0);
  const Vector entries = diagonal(matrix);
  for (int row = 0; row < matrix.n_owned_rows(); ++row)
  {
    roots.push_back(std::sqrt(std::abs(entries[row])));
    const double angle = -std::arg(Complex(entries[row].real(), std::abs(entries[row].imag()))) / 2;
    cosines.push_back(std::cos(angle));
    sines.push_back(std::sin(angle));
  }
  if (matrix.n_rows() > 0 && has_two_levels)
    cycle = std::make_unique<TwoLevelCycle>(matrix, std::get<CoarseBasis>(preconditioning).basis, name, solver);
  else if (matrix.n_rows() > 0)
    cycle = blaming(*solver.iterative(),
                    [&] { return solver.iterative()->invert(std::get<Approximation>(preconditioning).matrix); });
  solver.record_setup(matrix.n_rows(), stopwatch.seconds());
}

Vector NodalIteration::turn(const Vector &vector) const
{
  if (!matrix.is_complex())
    return vector;
  return std::move(Vector(vector).scale(cosines).add(Complex(0, 1), Vector(vector).scale(sines)));
}

Vector NodalIteration::precondition(const Vector &residual) const
{
  if (!cycle)
    return {};
  return has_two_levels ? cycle->solve(residual) : turn(apply_to_parts(*cycle, turn(residual)));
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
    factorisation = solver.factorise_stalled(matrix, iteration.name);
  return factorisation->solve(right_hand_side);
}

Vector NodalIteration::iterate(const Vector &right_hand_side, Vector solution)
{
  const Stopwatch stopwatch;
  // The electric step's error becomes a divergence of the magnetic step's source, so the tolerance is tighter here.
  const double tolerance = std::max(solver.iterative()->tolerance() / 100, 1e-13);
  const std::vector<double> loads = norms_by_contrast_rank(right_hand_side, -1);
  int iterations = 0;
  double worst = 0;
  // A contrast rank without any field never meets its bound, so the number of rounds is limited.
  for (int round = 0; round < n_contrast_ranks + 2; ++round)
  {
    Vector residual = right_hand_side - matrix * solution;
    double reduction = tolerance;
    if (!solution.is_zero())
    {
      const std::vector<double> residuals = norms_by_contrast_rank(residual, -1);
      const std::vector<double> sizes = norms_by_contrast_rank(solution, 1);
      Vector::Part is_open(n_contrast_ranks);
      reduction = 1;
      for (int contrast_rank = 0; contrast_rank < n_contrast_ranks; ++contrast_rank)
        if (const double bound = 100 * tolerance * (loads[contrast_rank] + 0.01 * sizes[contrast_rank]);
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
