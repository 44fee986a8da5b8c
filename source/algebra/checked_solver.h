#pragma once

#include <heaviside/algebra/iterative_solver.h>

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
    /// The part of that which is spent outside the plugin.
    double check_seconds = 0;
  };

  explicit CheckedSolver(LinearSolver &plugin)
    : chooser(plugin)
    , plugin(&plugin)
  {
  }

  /// Lets the plugin choose the solver for a mesh.
  void choose(const Workload &workload);

  /// The solver in use, if it is iterative.
  IterativeSolver *iterative() const { return dynamic_cast<IterativeSolver *>(plugin); }

  void record_setup(int unknowns, double seconds);
  void record_solve(int iterations, double residual, double seconds, double check_seconds = 0);

  /// `name` tells in messages which system this is. The result must not outlive this object.
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix, const std::string &name);

  const Statistics &statistics() const { return totals; }
  /// For a system that was solved before a checkpoint, or is solved in parts.
  void recall_size(int most_unknowns) { totals.most_unknowns = std::max(totals.most_unknowns, most_unknowns); }

  /// For a new mesh.
  void forget_sizes() { totals.most_unknowns = 0; }
  void reset_iterations() { totals.most_iterations = 0; }

private:
  LinearSolver &chooser;
  LinearSolver *plugin;
  Statistics totals;
};
} // namespace heaviside
