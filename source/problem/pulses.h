#pragma once

#include "problem/jumps.h"

namespace heaviside
{
/// Where the drives turn round. An integrator that chooses its own steps must not pass a peak unseen.
class Pulses
{
public:
  /// From even samples up to the end time, and from those at the ascending `further_times`.
  Pulses(const std::vector<Jumps::Signal> &signals, const Jumps &jumps, double end_time, int n_samples,
         const std::vector<double> &further_times);

  /// How far a step from this time may reach: a little past the next peak or trough.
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

  /// A turn, and when the signal has come back from it by a tenth; in the order of the turns.
  std::vector<std::pair<double, double>> fences;
};
} // namespace heaviside
