#include "time/damped_steps.h"

#include <heaviside/base/log.h>

namespace heaviside
{
namespace
{
/// A step is split into 2⁸ parts at the most.
constexpr int deepest_split = 8;
} // namespace

void DampedSteps::take(State &state, double begin, double end, double length, bool follows_jump, int depth) const
try
{
  const double h = gamma * length;
  const State first = equations.stage(jumps.drive_time(begin + h), h, StateVariables().add(1, state), state);

  // The second stage starts on the straight line through the first, and reaches the end of the step.
  const double reach = (1 - gamma) / gamma;
  const State second =
      equations.stage(jumps.drive_time(end), h, StateVariables().add(1 - reach, state).add(reach, first), first);

  // The third repeats it from y - h y', with a better slope y'. That is the slope of the parabola through all three
  // values. The values before a jump do not lie on the smooth solution, so there it is that of the line through the
  // stages.
  const double ratio = gamma / (1 - gamma);
  state = equations.stage(
      jumps.drive_time(end), h,
      follows_jump ? StateVariables().add(ratio, first).add(1 - ratio, second)
                   : StateVariables().add(gamma - 1, state).add(1 / (1 - gamma), first).add(1 - gamma - ratio, second),
      second);
  if (follows_jump)
    observer(begin + h, first, true);
  observer(end, state, follows_jump);
}
catch (const NotConverged &error)
{
  if (depth == deepest_split)
    throw NotConverged("at t = " + to_text(begin) + " s, even with a step of " + to_text(length) + " s, " +
                       error.what());
  if (depth == 0)
    log_note("The step to t = " + to_text(end) + " s is split: " + error.what());
  take(state, begin, begin + length / 2, length / 2, follows_jump, depth + 1);
  take(state, begin + length / 2, end, length / 2, false, depth + 1);
}
} // namespace heaviside
