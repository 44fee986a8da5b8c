#pragma once

#include "algebra/archive.h"

#include <heaviside/output/solution.h>

namespace heaviside
{
/// Tells how fast a transient's losses have changed. A circuit may ring or discharge far faster than any drive changes.
class LossHistory
{
public:
  /// Adds the losses at the end of a time step; see Stepper::observer.
  void add_step(double time, const std::vector<Solution::Loss> &losses, bool is_abrupt);
  void exchange(Archive &archive);

  /// Returns for each loss P the estimate ω = ∫ |dP| / ∫ P dt · π / 4, which is right for a sinusoidal field. It is 0
  /// where ∫ P dt is less than `least_energy`.
  std::vector<double> angular_frequencies(double least_energy) const;

private:
  double last_time = 0;
  std::vector<double> last_losses;
  /// ∫ |dP| and ∫ P dt of each loss.
  std::vector<double> variations;
  std::vector<double> energies;
};
} // namespace heaviside
