#pragma once

#include "analysis.h"

#include <vector>

namespace heaviside::direct
{
/// Solves L Lᵀ x = b by forward and backward substitution, with a supernodal factorisation of CHOLMOD's.
///
/// A transient spends most of its time here, reading L from the memory. CHOLMOD's own routine does so on one thread.
/// This one gives each *worker*, a thread, its own subtrees of the elimination tree, which are independent of each
/// other. The supernodes above those subtrees are the *trunk*, which one thread takes.
class Substitution
{
public:
  explicit Substitution(const cholmod_factor &factorisation);

  std::vector<double> solve(const std::vector<double> &right_hand_side);

private:
  /// The supernodes from `first` to `last`, both included.
  struct Range
  {
    Index first;
    Index last;
  };

  struct Worker
  {
    std::vector<Range> subtrees;
    /// Room for the entries of x in the matrix rows of one supernode.
    std::vector<double> front;
    /// What this worker adds to the trunk's entries of x. It is kept apart, so that no two threads write one entry.
    std::vector<double> spill;
  };

  /// Divides the elimination tree into the trunk and the workers' subtrees, so that a solve ends as early as it can.
  void share_out();
  /// Substitutes forward through some supernodes. What they add to x from `end_column` on goes into the worker's spill.
  void forward(Range range, Worker &worker, Index end_column);
  void backward(Range range, Worker &worker);

  const cholmod_factor &factorisation;
  /// One entry for each supernode: its first column, and where its row indices and its values begin.
  const Index *columns;
  const Index *row_starts;
  const Index *value_starts;
  std::vector<Worker> workers;
  /// The trunk's supernodes, in ascending order.
  std::vector<Index> trunk;
  /// The right-hand side as it turns into the solution, in the order of elimination.
  std::vector<double> x;
};
} // namespace heaviside::direct
