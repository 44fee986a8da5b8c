#pragma once

#include "algebra/archive.h"
#include "simulation/energy_accounts.h"

#include <algorithm>
#include <deque>

namespace heaviside
{
/// Holds what the terminals and sources gave against the losses and the stored energy, over a whole run.
class EnergyBalance
{
public:
  /// Of phasors, or with ω = 0 of a static state.
  void add_steady_state(const EnergyAccounts &accounts, double omega);

  /// The end of a time step; see Stepper::observer. The first only marks the start.
  void add_step(double time, const EnergyAccounts &accounts, bool is_abrupt);
  /// The next step is not the last one's sequel, as after a change of the mesh.
  void interrupt() { past.clear(); }

  /// Of a transient: the energy that its mismatch is relative to.
  double scale() const { return std::max({turnover, most_stored, lost}); }

  void exchange(Archive &archive);

  void log(bool is_harmonic) const;
  /// Whether the step after some jump was far too long for what happened there, so that no shorter one would tell.
  bool has_skipped_a_transient(const TwoStep &equations) const;
  /// That a run with a series capacitor may take, if it has skipped its charging or discharge; otherwise infinity.
  double longest_step(const TwoStep &equations) const;
  /// If the balance is poor.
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
  /// The latest first, back to the last jump.
  std::deque<Instant> past;

  /// Sums over the steps, in J.
  double given = 0;
  double lost = 0;
  double stored = 0;
  /// ∫ |given power| dt, or the most that was stored at a time: whichever is larger sets the scale.
  double turnover = 0;
  double most_stored = 0;
  /// Of the smooth steps: given - lost - stored, and its largest magnitude so far.
  double mismatch = 0;
  double largest_mismatch = 0;
  /// The magnitudes of the same in the steps after jumps: what passed too fast for them. The largest of those terms
  /// tells how fast.
  double unresolved = 0;
  double largest_unresolved = 0;
  double time_constant = 0;
};
} // namespace heaviside
