// Compares multigrid preconditioners for edge elements inside one and the same conjugate gradient loop.

#include "engine.h"

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <map>
#include <numeric>
#include <stdexcept>
#include <string>

namespace
{
constexpr double tolerance = 1e-8;
constexpr int iteration_limit = 200;
constexpr double default_regularisation = 1e-6;

double processor_seconds()
{
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double dot(const Vector &left, const Vector &right)
{
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

struct Outcome
{
  Vector solution;
  int iterations = 0;
  const char *status = "";
};

/// Stops on the residual's norm in the preconditioner's inner product, relative to the first.
Outcome conjugate_gradients(const Problem &problem, Engine &engine)
{
  Vector residual = problem.right_hand_side;
  const std::size_t size = residual.size();
  Vector solution(size), correction(size), direction(size), product(size);
  double first = 0, previous = 0;
  for (int iteration = 0;; ++iteration)
  {
    std::fill(correction.begin(), correction.end(), 0.0);
    engine.apply(residual, correction);
    const double current = dot(residual, correction);
    if (iteration == 0)
      first = previous = current;
    if (current < 0 || !std::isfinite(current))
      return {solution, iteration, "breakdown"};
    if (current <= tolerance * tolerance * first)
      return {solution, iteration, "converged"};
    if (iteration == iteration_limit)
      return {solution, iteration, "limit"};

    for (std::size_t index = 0; index < size; ++index)
      direction[index] = correction[index] + current / previous * direction[index];
    problem.matrix.multiply(direction, product);
    const double step = current / dot(direction, product);
    for (std::size_t index = 0; index < size; ++index)
    {
      solution[index] += step * direction[index];
      residual[index] -= step * product[index];
    }
    previous = current;
  }
}

double true_residual(const Problem &problem, const Vector &solution)
{
  Vector residual(solution.size());
  problem.matrix.multiply(solution, residual);
  for (std::size_t index = 0; index < residual.size(); ++index)
    residual[index] -= problem.right_hand_side[index];
  return std::sqrt(dot(residual, residual) / dot(problem.right_hand_side, problem.right_hand_side));
}

void run(const std::vector<std::string> &arguments)
{
  const std::map<std::string, decltype(&make_ams)> engines{{"ams", make_ams}, {"ml", make_ml}, {"muelu", make_muelu}};
  if (arguments.size() < 2 || arguments.size() > 4 || engines.count(arguments[0]) == 0)
    throw std::invalid_argument("Usage: multigrid_engines ams|ml|muelu CELLS_PER_SIDE [SETTING [REGULARISATION]]");
  const int cells_per_side = std::stoi(arguments[1]);
  const int setting = arguments.size() > 2 ? std::stoi(arguments[2]) : 0;
  const double regularisation = arguments.size() > 3 ? std::stod(arguments[3]) : default_regularisation;
  if (cells_per_side < 3 || cells_per_side % 3 != 0)
    throw std::invalid_argument("The cells per side must be a positive multiple of 3, for the grid to fit the bar.");
  if (setting < 0 || setting >= setting_count)
    throw std::invalid_argument("The setting must be from 0 to " + std::to_string(setting_count - 1) + ".");
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks != 1)
    throw std::invalid_argument("The benchmark runs on one rank.");

  // The work, right-hand side times solution, shows whether the engines agree on the answer.
  std::puts("engine setting   edges time_step iterations setup_s solve_s true_residual           work status");
  for (const double time_step : {1e-7, 1e-3, 1e3})
  {
    const Problem problem = make_problem(cells_per_side, time_step, regularisation);
    const std::unique_ptr<Engine> engine = engines.at(arguments[0])(problem, setting);
    const double start = processor_seconds();
    engine->set_up();
    const double ready = processor_seconds();
    const Outcome outcome = conjugate_gradients(problem, *engine);
    const double end = processor_seconds();
    std::printf("%-6s %7d %7d %9.0e %10d %7.2f %7.2f %13.1e %14.8e %s\n", arguments[0].c_str(), setting,
                problem.matrix.row_count(), time_step, outcome.iterations, ready - start, end - ready,
                true_residual(problem, outcome.solution), dot(problem.right_hand_side, outcome.solution),
                outcome.status);
    std::fflush(stdout);
  }
}
} // namespace

int main(int argument_count, char **arguments)
{
  MPI_Init(&argument_count, &arguments);
  int status = 0;
  try
  {
    run({arguments + 1, arguments + argument_count});
  }
  catch (const std::exception &error)
  {
    std::fprintf(stderr, "%s\n", error.what());
    status = 1;
  }
  MPI_Finalize();
  return status;
}
