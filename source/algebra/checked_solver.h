#pragma once

#include <heaviside/algebra/iterative_solver.h>

#include <map>
#include <string>

namespace heaviside
{
/// Stands between the equations and the linear solver plugin, and counts the work done. For a direct solver it scales
/// the matrix, refines each solution, and throws if the residual stays large. For an iterative solver it sets up
/// conjugate gradients.
class CheckedSolver
{
public:
  /// Totals of the run, for the log and for statistics.csv.
  struct Statistics
  {
    /// The set-up of a preconditioner counts as a factorisation.
    int factorisations = 0;
    int solves = 0;
    int most_unknowns = 0;
    /// The most iterations that one solve has taken since the last call of `reset_iterations`.
    int most_iterations = 0;
    double most_factor_entries = 0;
    double worst_residual = 0;
    double factorisation_seconds = 0;
    double solve_seconds = 0;
    /// The part of `solve_seconds` that is spent outside the plugin, on scaling and on residuals.
    double check_seconds = 0;
  };

  explicit CheckedSolver(LinearSolver &plugin)
    : chooser(plugin)
    , plugin(&plugin)
  {
  }

  /// Lets the plugin that the user named choose the solver for a new mesh.
  void choose(const Workload &workload);

  /// The solver in use if it is iterative, and otherwise null.
  IterativeSolver *iterative() const { return dynamic_cast<IterativeSolver *>(plugin); }

  /// The last iterative solver that was in use. An iteration that was set up before a change of the solver keeps to it.
  IterativeSolver &last_iterative() const { return iterative() != nullptr ? *iterative() : *earlier_iterative; }

  /// These two add a factorisation or a solve to the statistics.
  void record_setup(int unknowns, double seconds);
  void record_solve(int iterations, double residual, double seconds, double check_seconds = 0);

  /// Prepares solves with `matrix`. `name` tells in messages which system this is. The result must not outlive this
  /// object.
  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix, const std::string &name);

  /// Factorises with the iterative solver's direct one. The solves are not checked, since the iteration round them is.
  std::unique_ptr<InverseMatrix> factorise_for_preconditioner(SparseMatrix matrix, const std::string &name);

  /// Notes why the iteration on the system `name` has stalled, so that `factorise_stalled` serves all systems of that
  /// name on this mesh. It throws unless the iterative solver falls back.
  void give_up(const std::string &name, const std::string &reason);
  bool has_stalled(const std::string &name) const { return stalls.count(name) > 0; }
  /// Factorises a system that has stalled, with the iterative solver's direct one.
  std::unique_ptr<InverseMatrix> factorise_stalled(SparseMatrix matrix, const std::string &name);

  const Statistics &statistics() const { return totals; }
  /// Counts in `most_unknowns` a system that is not inverted here as a whole: one that was solved before a checkpoint,
  /// or that is solved in parts.
  void recall_size(int most_unknowns) { totals.most_unknowns = std::max(totals.most_unknowns, most_unknowns); }

  /// Resets `most_unknowns` and the stalls, so that they describe a new mesh.
  void forget_mesh()
  {
    totals.most_unknowns = 0;
    stalls.clear();
  }
  void reset_iterations() { totals.most_iterations = 0; }

private:
  std::unique_ptr<InverseMatrix> factorise(SparseMatrix matrix, const std::string &name, LinearSolver &direct,
                                           bool is_checked = true);

  /// `chooser` is the plugin that the user named, and `plugin` the solver that it chose, which may be itself.
  LinearSolver &chooser;
  LinearSolver *plugin;
  IterativeSolver *earlier_iterative = nullptr;
  Statistics totals;
  /// By the system's name, why its iteration has stalled.
  std::map<std::string, std::string> stalls;
};
} // namespace heaviside
