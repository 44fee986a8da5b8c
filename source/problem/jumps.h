#pragma once

#include "problem/problem_input.h"

#include <cmath>
#include <functional>

namespace heaviside
{
/// The instants at which a drive of a transient jumps. No integrator keeps its order across one.
class Jumps
{
public:
  using Signal = std::function<double(double)>;

  /// Searches each step by subdivision. A pulse shorter than a sixteenth of a step may be missed, unless it holds one
  /// of the ascending `hints`. `corners` count as jumps. So does a rise within 2e-5 of a step, unless it is longer than
  /// `longest_rise`.
  Jumps(const std::vector<Signal> &signals, const std::vector<double> &corners, const std::vector<double> &hints,
        double time_step, int n_steps, double longest_rise = HUGE_VAL);

  /// Those with begin <= time < end. One that all but coincides with a multiple of the time step is moved onto it.
  std::vector<double> between(double begin, double end) const;

  /// The first jump later than this time; infinity if there is none.
  double next_after(double time) const;
  bool has_one_at(double time) const { return next_after(std::nextafter(time, -HUGE_VAL)) == time; }

  /// When to evaluate the drives for a stage at this time: at a jump itself, just before it.
  double drive_time(double time) const;

private:
  struct Jump
  {
    double before = 0;
    double after = 0;
    double time = 0;
  };

  void search(const Signal &signal, double begin, double end, double &scale, int depth);

  /// Relative to the time step: a rise this short counts as a jump, and jumps this close as one.
  double resolution;
  std::vector<Jump> jumps;
};

/// Whether the signal was a sinusoid of this angular frequency for a period before t = 0, and whether it goes on
/// from there without a jump.
bool was_sinusoid(const Jumps::Signal &signal, double omega);
bool is_continuous_at_zero(const Jumps::Signal &signal, double omega, double time_step);

/// Those corners of the drives' waveforms that a run with this time step must land on: the sharp ones, and those that
/// stand alone. The rows of a table that merely samples a smooth or noisy curve are neither.
std::vector<double> drive_corners(const ProblemInput &input, double time_step, double end_time);

/// When to look at the drives so that no pulse escapes, however short: at the corners of the waveforms, at the hinted
/// times, and ever closer to the start and to each jump, from `reach` behind them. Ascending.
std::vector<double> telling_times(const ProblemInput &input, const Jumps &jumps, double reach, double end_time);

/// The drives, and a weighted sum of samples of each source.
std::vector<Jumps::Signal> drive_signals(const ProblemInput &input, const CoarseMesh &mesh);
} // namespace heaviside
