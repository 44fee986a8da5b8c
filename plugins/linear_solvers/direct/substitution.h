#pragma once

#include "analysis.h"

#include <vector>

namespace heaviside::direct
{
/// Solves with a supernodal factor L Lᵀ of CHOLMOD's.
///
/// A transient spends most of its time here, reading L from the memory. CHOLMOD's own routine does so on one thread;
/// this one gives each thread its own subtrees of the elimination tree.
class Substitution
{
public:
  explicit Substitution(const cholmod_factor &factorisation);

  std::vector<double> solve(const std::vector<double> &right_hand_side);

private:
  /// Consecutive supernodes.
  struct Range
  {
    Index first;
    Index last;
  };

  struct Worker
  {
    std::vector<Range> subtrees;
    /// The rows of one supernode.
    std::vector<double> front;
    /// What it adds to the rows of the trunk.
    std::vector<double> spill;
  };

  void share_out();
  void forward(Range range, Worker &worker, Index end_column);
  void backward(Range range, Worker &worker);

  const cholmod_factor &factorisation;
  /// By supernode: its first column, and where its row indices and its values begin.
  const Index *columns;
  const Index *row_starts;
  const Index *value_starts;
  std::vector<Worker> workers;
  /// The supernodes above the subtrees, in ascending order.
  std::vector<Index> trunk;
  std::vector<double> x;
};
} // namespace heaviside::direct
