#pragma once

#include <heaviside/physics/time_integrator.h>

namespace heaviside
{
/// The integrator for the first time step on a new mesh.
///
/// A one-step rule, such as the trapezoidal one, reads the rate of the last time level. After a change of mesh that
/// rate holds the old mesh's error, with which the rule would ring for ever. This rule reads values alone. It is BDF2,
/// plus as much of the third difference as gives it the same matrix as the rule that it stands in for.
class RateFreeRule : public TimeIntegrator
{
public:
  static constexpr int n_levels = 3;

  explicit RateFreeRule(double fraction)
    : fraction(fraction)
  {
  }

  double implicit_fraction() const override { return fraction; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double dt) const override
  {
    const double theta = 1 / fraction - 1.5;
    const auto offset = [&](Vector TimeLevel::*field)
    {
      return (-2 - 3 * theta) / dt * (past[0].*field) + (0.5 + 3 * theta) / dt * (past[1].*field) -
             theta / dt * (past[2].*field);
    };
    equation.solve_as_system(past[0].time + dt, 1 / (fraction * dt), offset(&TimeLevel::value),
                             offset(&TimeLevel::rate));
  }

private:
  double fraction;
};
} // namespace heaviside
