#pragma once

#include "coupling/two_step.h"

#include <heaviside/output/solution.h>

namespace heaviside
{
/// The terms of Poynting's theorem in one state:  given = lost + d/dt (electric + magnetic).
///
/// They are made of the voltages, currents, losses and energies that the run reports. Of phasors they are means over a
/// period, and d/dt becomes 2iω (magnetic - electric).
struct EnergyAccounts
{
  /// Of the fields alone.
  EnergyAccounts(const TwoStep &equations, const State &state, const Solution &solution);

  /// For real fields: moves the border out to the supplies, past their series circuits and the windings' resistance.
  void add_circuits(const TwoStep &equations, const State &state, const Solution &solution);

  /// By the terminals and sources, in W.
  Complex given = 0;
  /// The sum of the magnitudes of those terms, to which their rounding errors are proportional.
  double gross = 0;
  double lost = 0;
  /// In J.
  double electric = 0;
  double magnetic = 0;

private:
  void give(Complex power);
};
} // namespace heaviside
