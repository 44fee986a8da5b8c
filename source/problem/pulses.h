#pragma once

#include "problem/jumps.h"

namespace heaviside
{
/// Finds the *turns* of the drives: their peaks and troughs. An integrator that chooses its own time steps must not
/// pass one unseen.
class Pulses
{
public:
  /// Samples the signals at `n_samples` even times up to the end time, and at the ascending `further_times`.
  Pulses(const std::vector<Jumps::Signal> &signals, const Jumps &jumps, double end_time, int n_samples,
         const std::vector<double> &further_times);

  /// The latest time that a time step from `time` may reach: a little past the next turn.
  double horizon(double time) const;

  /// For each signal, when it is strongest, and how long it would take at that strength to give its whole integral.
  struct Peak
  {
    double time;
    double duration;
  };
  std::vector<Peak> peaks;

private:
  void find_turns(const std::vector<double> &samples, const std::vector<double> &times, double largest);

  /// For each turn, in ascending order: its time, and the earliest time at which the signal has come back by a tenth
  /// from it or from a later turn.
  std::vector<std::pair<double, double>> fences;
};
} // namespace heaviside
