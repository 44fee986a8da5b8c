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
  /// A scalar function of time that stands for a drive or a source.
  using Signal = std::function<double(double)>;

  /// Searches each time step by subdivision. A pulse shorter than a sixteenth of a time step may be missed, unless it
  /// contains one of the ascending `hints`. `corners` count as jumps. So does a rise within 2e-5 of a time step, unless
  /// it is longer than `longest_rise`.
  Jumps(const std::vector<Signal> &signals, const std::vector<double> &corners, const std::vector<double> &hints,
        double time_step, int n_steps, double longest_rise = HUGE_VAL);

  /// The times of the jumps with begin <= time < end. A jump that all but coincides with a multiple of the time step is
  /// moved onto it.
  std::vector<double> between(double begin, double end) const;

  /// The first jump later than this time; infinity if there is none.
  double next_after(double time) const;
  bool has_one_at(double time) const { return next_after(std::nextafter(time, -HUGE_VAL)) == time; }

  /// The time at which a stage that ends at `time` evaluates the drives. At a jump it lies just before the jump.
  double drive_time(double time) const;

private:
  /// A jump lies between `before` and `after`. The time steps land on `time`.
  struct Jump
  {
    double before = 0;
    double after = 0;
    double time = 0;
  };

  void search(const Signal &signal, double begin, double end, double &scale, int depth);

  /// A fraction of the time step. A rise this short counts as a jump, and jumps this close count as one.
  double resolution;
  std::vector<Jump> jumps;
};

/// Whether the signal was a sinusoid of this angular frequency for a period before t = 0, and whether it goes on
/// from there without a jump.
bool was_sinusoid(const Jumps::Signal &signal, double omega);
bool is_continuous_at_zero(const Jumps::Signal &signal, double omega, double time_step);

/// Those corners of the drives' waveforms that a run with this time step must land on: the sharp ones, and those that
/// stand alone. The points of a table that merely samples a smooth or noisy curve are neither.
std::vector<double> drive_corners(const ProblemInput &input, double time_step, double end_time);

/// The ascending times at which to sample the drives so that no pulse escapes, however short: the corners of the
/// waveforms, the hinted times, and times that approach the start and each jump from `reach` after them.
std::vector<double> telling_times(const ProblemInput &input, const Jumps &jumps, double reach, double end_time);

/// Returns a signal for each drive, and for each source's current and charge a weighted sum of their samples.
std::vector<Jumps::Signal> drive_signals(const ProblemInput &input, const CoarseMesh &mesh);
} // namespace heaviside
