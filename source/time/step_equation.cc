#include "time/step_equation.h"

#include "parameters/blame.h"

namespace heaviside
{
const TimeLevel &StepEquation::solve(double time, const Derivative &rate, const Derivative &acceleration)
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

void StepEquation::take_step(const TimeIntegrator &integrator, const std::vector<TimeLevel> &past)
{
  blaming(integrator,
          [&]
          {
            integrator.step(*this, past, time_step);
            if (!is_at_end)
              throw std::runtime_error("the time integrator's last stage does not lie at the end of its step");
          });
}
} // namespace heaviside
