#pragma once

#include <heaviside/algebra/linear_solver.h>

#include <string>

namespace heaviside
{
/// Stands between the physics and a solver plugin: scales the matrix, and lets no solution pass whose residual is bad.
class CheckedSolver
{
public:
  struct Statistics
  {
    int factorisations = 0;
    int solves = 0;
    int most_unknowns = 0;
    /// Since the last call of `reset_iterations`.
    int most_iterations = 0;
    double most_factor_entries = 0;
    double worst_residual = 0;
    double factorisation_seconds = 0;
    double solve_seconds = 0;
  };

  explicit CheckedSolver(LinearSolver &plugin)
    : plugin(plugin)
  {
  }

  /// `name` tells in messages which system this is. The result must not outlive this object.
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix, const std::string &name);

  const Statistics &statistics() const { return totals; }
  /// For a new mesh.
  void forget_sizes() { totals.most_unknowns = 0; }
  void reset_iterations() { totals.most_iterations = 0; }

private:
  LinearSolver &plugin;
  Statistics totals;
};
} // namespace heaviside
