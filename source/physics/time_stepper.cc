#include "physics/time_stepper.h"

#include "parameters/blame.h"

#include <functional>

namespace heaviside
{
namespace
{
/// Lets an integrator solve stages within one step, and holds it to its contract.
class StepEquation : public Evolution
{
public:
  using Stage = std::function<TimeLevel &(double, const Derivative &, const Derivative &)>;

  StepEquation(int order, double end, double time_step, Stage stage)
    : equation_order(order)
    , end(end)
    , time_step(time_step)
    , stage(std::move(stage))
  {
  }

  int order() const override { return equation_order; }

  const TimeLevel &solve(double time, const Derivative &rate, const Derivative &acceleration) override
  {
    const double tolerance = 1e-9 * time_step + 1e-14 * end;
    is_at_end = std::abs(time - end) <= tolerance;
    if (!(time >= end - time_step - tolerance && time <= end + tolerance))
      throw std::runtime_error("the time integrator asked for a stage outside its step");
    if (!(rate.factor.real() > 0 && (equation_order == 1 || acceleration.factor.real() > 0)))
      throw std::runtime_error("the time integrator asked for a stage that is not implicit");
    TimeLevel &level = stage(is_at_end ? end : time, rate, acceleration);
    level.time = is_at_end ? end : time;
    return level;
  }

  void take_step(const TimeIntegrator &integrator, const std::vector<TimeLevel> &past)
  {
    blaming(integrator,
            [&]
            {
              integrator.step(*this, past, time_step);
              if (!is_at_end)
                throw std::runtime_error("the time integrator's last stage does not lie at the end of its step");
            });
  }

private:
  int equation_order;
  double end;
  double time_step;
  Stage stage;
  bool is_at_end = false;
};

/// The Lagrange polynomial through the values. A combination of solenoidal currents is solenoidal.
Vector interpolate(const std::vector<TimeLevel> &levels, double time)
{
  Vector sum;
  for (const TimeLevel &level : levels)
  {
    double weight = 1;
    for (const TimeLevel &other : levels)
      if (&other != &level)
        weight *= (time - other.time) / (level.time - other.time);
    sum.add(weight, level.value);
  }
  return sum;
}

void push(std::vector<TimeLevel> &levels, TimeLevel level, int most)
{
  levels.insert(levels.begin(), std::move(level));
  levels.resize(std::min<std::size_t>(levels.size(), most));
}
} // namespace

TimeStepper::TimeStepper(TwoStep &equations, const TimeIntegrator &electric_integrator,
                         const TimeIntegrator &magnetic_integrator, const Jumps &jumps, double time_step)
  : equations(equations)
  , electric_integrator(electric_integrator)
  , magnetic_integrator(magnetic_integrator)
  , jumps(jumps)
  , time_step(time_step)
  , fraction((equations.magnetic ? magnetic_integrator : electric_integrator).implicit_fraction())
  , n_levels_needed(std::max({2, electric_integrator.n_past_levels(), magnetic_integrator.n_past_levels()}))
{
  if (!(fraction >= 0.29 && fraction <= 0.7)) // beyond, the damped step would amplify waves
    fraction = 0.5;
  const double c = 1 / (fraction * time_step);
  equations.electric.prepare(c);
  if (equations.magnetic)
    equations.magnetic->prepare({c, c * c});
}

void TimeStepper::start_from(const State &phasor, double omega, bool is_smooth)
{
  for (int back = std::max(n_levels_needed, 2) - 1; back >= 0; --back)
  {
    present = instant(phasor, omega, -back * time_step);
    remember(-back * time_step);
  }
  n_smooth_levels = is_smooth ? n_levels_needed : 0;
}

void TimeStepper::advance()
{
  const double begin = time();
  ++n_steps;
  const double end = time();

  double reached = begin;
  for (const double jump : jumps.between(begin, end))
  {
    if (jump > reached)
      damped_step(reached, jump, jump - reached, n_smooth_levels == 0);
    reached = jump;
    n_smooth_levels = 0;
  }
  if (reached > begin)
    damped_step(reached, end, end - reached, true);
  else if (n_smooth_levels < n_levels_needed)
    damped_step(begin, end, time_step, n_smooth_levels == 0);
  else
    integrator_step(end);
  n_smooth_levels += reached > begin ? 0 : 1;
  remember(end);
}

void TimeStepper::remember(double time)
{
  present.electric.level.time = present.magnetic.level.time = time;
  push(electric_past, present.electric.level, electric_integrator.n_past_levels());
  push(magnetic_past, present.magnetic.level, magnetic_integrator.n_past_levels());
  if (currents.empty() || currents[0].time != time)
    push(currents, {time, present.electric.current}, 3);
}

void TimeStepper::integrator_step(double end)
{
  StepEquation(1, end, time_step,
               [&](double time, const Derivative &rate, const Derivative &) -> TimeLevel &
               {
                 present.drive_time = jumps.drive_time(time);
                 present.electric = equations.electric.solve(*present.drive_time, rate);
                 return present.electric.level;
               })
      .take_step(electric_integrator, electric_past);
  if (!equations.magnetic)
    return;

  push(currents, {end, present.electric.current}, 3);
  StepEquation(2, end, time_step,
               [&](double time, const Derivative &rate, const Derivative &acceleration) -> TimeLevel &
               {
                 present.magnetic = equations.magnetic->solve(interpolate(currents, time), rate, acceleration);
                 return present.magnetic.level;
               })
      .take_step(magnetic_integrator, magnetic_past);
}

/// Three stages of one length h = γ Δt. The local error is O(Δt²), which a fixed number of steps can afford.
void TimeStepper::damped_step(double begin, double end, double length, bool follows_jump)
{
  const double gamma = fraction;
  const double h = gamma * length;
  const State first = equations.stage(jumps.drive_time(begin + h), h, StateVariables().add(1, present));

  // From the straight line through the first stage, to the end.
  const double reach = (1 - gamma) / gamma;
  const State second =
      equations.stage(jumps.drive_time(end), h, StateVariables().add(1 - reach, present).add(reach, first));

  // The same again, from y - h y' with a better slope y': that of the parabola through all three values, or, since
  // the values before a jump do not lie on the smooth solution, that of the line through the two stages.
  const double ratio = gamma / (1 - gamma);
  present = equations.stage(
      jumps.drive_time(end), h,
      follows_jump
          ? StateVariables().add(ratio, first).add(1 - ratio, second)
          : StateVariables().add(gamma - 1, present).add(1 / (1 - gamma), first).add(1 - gamma - ratio, second));
}
} // namespace heaviside
