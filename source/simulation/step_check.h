#pragma once

#include "problem/jumps.h"
#include "simulation/output_record.h"

namespace heaviside
{
/// Estimates the error that a fixed time step has left in the results, and warns with a step that would do.
///
/// The differences between the rows clear most runs at no cost. The others are run again with another step, and
/// Richardson's extrapolation for the second order gives the error.
class StepCheck
{
public:
  /// The first so many steps of the run, with a time step that is `factor` times the run's own.
  using Rerun = std::function<OutputRecord(double factor, int n_steps)>;

  /// It advises no more than the `longest_step`.
  StepCheck(const ProblemInput &input, const Jumps &jumps, double time_step, double longest_step, Rerun rerun);

  /// `is_repeatable` if a rerun with the factor 1 would give the same record. A mesh that has changed does not.
  /// Returns whether it has warned.
  bool judge(OutputRecord record, bool is_repeatable) const;

private:
  struct Finding
  {
    /// Relative to the column's scale. Of losses and energies, which are squares, it is half of that.
    double error = 0;
    int row = 0;
    std::size_t column = 0;
    /// The last row whose error exceeds the tolerance.
    int last_poor_row = 0;

    void consider(double own_error, int own_row, std::size_t own_column, const OutputRecord &record);
  };

  bool is_settled(int row, double step) const;
  bool may_ring(const OutputRecord &record) const;
  Finding screen(const OutputRecord &record, double step) const;
  Finding compare(const OutputRecord &record, const OutputRecord &other, double factor) const;

  const ProblemInput &input;
  const Jumps &jumps;
  double time_step;
  double longest_step;
  Rerun rerun;
};
} // namespace heaviside
