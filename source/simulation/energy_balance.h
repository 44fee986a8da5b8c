#pragma once

#include "algebra/archive.h"
#include "simulation/energy_accounts.h"

#include <algorithm>
#include <deque>

namespace heaviside
{
/// Compares what the terminals and sources gave with the losses and the stored energy, over a whole run. The *mismatch*
/// is given - lost - stored.
class EnergyBalance
{
public:
  /// Adds the accounts of phasors, or with ω = 0 those of a static state.
  void add_steady_state(const EnergyAccounts &accounts, double omega);

  /// Adds the accounts at the end of a time step; see Stepper::observer. The first call only marks the start.
  void add_step(double time, const EnergyAccounts &accounts, bool is_abrupt);
  /// Notes that the next time step does not continue the last one, as after a change of the mesh.
  void interrupt() { past.clear(); }

  /// The energy that a transient's mismatch is relative to.
  double scale() const { return std::max({turnover, most_stored, lost}); }

  void exchange(Archive &archive);

  void log(bool is_harmonic) const;
  /// Whether the time step after some jump was so much too long for what happened there that halving it would tell
  /// nothing.
  bool has_skipped_a_transient(const TwoStep &equations) const;
  /// The longest time step to advise if the run has skipped the charging or discharge of a series capacitor; otherwise
  /// infinity.
  double longest_step(const TwoStep &equations) const;
  /// Warns if the balance is poor.
  void warn(const TwoStep &equations, bool has_fixed_steps) const;

private:
  std::string describe_steady_mismatch(bool is_harmonic) const;
  bool misses_energy(const TwoStep &equations) const;

  /// The worst steady state's relative mismatch, and its frequency. Negative while there was none.
  double worst_mismatch = -1;
  double worst_frequency = 0;

  struct Instant
  {
    double time = 0;
    double given = 0;
    double lost = 0;
    double stored = 0;
  };
  /// The powers and the stored energy at the ends of the last time steps: the latest first, and none from before a
  /// jump.
  std::deque<Instant> past;

  /// The energies summed over the time steps, in J.
  double given = 0;
  double lost = 0;
  double stored = 0;
  /// ∫ |given power| dt, or the most that was stored at a time: whichever is larger sets the scale.
  double turnover = 0;
  double most_stored = 0;
  /// The mismatch summed over the time steps that are not abrupt, and its largest magnitude so far.
  double mismatch = 0;
  double largest_mismatch = 0;
  /// The energy that passed too fast for the abrupt time steps after jumps: the sum of the magnitudes of their
  /// mismatches, the largest of these, and the time constant that is estimated from that one.
  double unresolved = 0;
  double largest_unresolved = 0;
  double time_constant = 0;
};
} // namespace heaviside
