#pragma once

#include "time/stepper.h"

namespace heaviside
{
/// Time steps that need nothing but the last values, and damp what they cannot resolve.
///
/// An integrator needs time levels that lie on the smooth solution: from any others the trapezoidal rule rings for
/// ever, and a multistep formula loses its order. So at t = 0 and after each jump of a drive, the first steps are
/// these. Each is made of three backward Euler stages of one length γ Δt, which take all equations together. The local
/// error is O(Δt²), which a fixed number of steps can afford.
struct DampedSteps
{
  /// Advances the state from `begin` to `end`. `length` is their difference, free of the rounding that would ask for a
  /// new factorisation. A step that does not converge is split in halves, `depth` times so far.
  void take(State &state, double begin, double end, double length, bool follows_jump, int depth = 0) const;

  TwoStep &equations;
  const Jumps &jumps;
  /// γ. With the integrator's implicit fraction, the stages share its factorisation.
  double gamma;
  /// It is shown the end of each step.
  const Stepper::Observer &observer;
};
} // namespace heaviside
