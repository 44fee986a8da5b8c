#pragma once

#include "problem/jumps.h"
#include "simulation/output_record.h"

#include <heaviside/simulation/analysis.h>

namespace heaviside
{
/// Estimates the error that a fixed time step has left in the results, and warns with a step that would do.
///
/// The differences between the rows clear most runs at no cost. The others are run again with another step, and
/// Richardson's extrapolation for the second order gives the error.
class StepCheck
{
public:
  /// Repeats the beginning of the run: `n_steps` time steps, each `factor` times as long as the run's own.
  using Rerun = std::function<OutputRecord(double factor, int n_steps)>;

  /// The check advises no time step longer than `longest_step`.
  StepCheck(const ProblemInput &input, const Jumps &jumps, double time_step, double longest_step, Rerun rerun);

  /// Judges the record, and returns whether it has warned. `is_repeatable` tells whether a rerun with the factor 1
  /// would give the same record, which it does not if the mesh has changed.
  bool judge(OutputRecord record, bool is_repeatable) const;

private:
  /// The worst error, and the row and column in which it lies.
  struct Finding
  {
    /// The error is relative to the column's scale. It is halved for losses and energies, which are squares of the
    /// fields.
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

/// Before the run, warns if straight lines between the rows of a transient miss a drive by more than 5 %.
/// Returns whether it did.
bool warn_of_long_steps(const ProblemInput &input, const Schedule &schedule, const std::vector<Jumps::Signal> &signals,
                        const std::vector<double> &corners);
} // namespace heaviside
