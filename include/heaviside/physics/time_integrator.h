#pragma once

#include <heaviside/algebra/derivative.h>
#include <heaviside/parameters/plugin.h>

#include <vector>

namespace heaviside
{

/// y, y' and y'' at one time. An equation of first order has no y''.
struct TimeLevel
{
  double time = 0;
  Vector value;
  Vector rate;
  Vector acceleration;
};

/// The equation of the electric step (of first order in time) or of the magnetic step (of second order).
class Evolution
{
public:
  virtual ~Evolution() = default;

  virtual int order() const = 0;

  /// One implicit stage: the y that satisfies the equation at that time, with these formulas for y' and y''.
  /// The factors must be positive. Each new pair of them costs a factorisation; the two most used are kept.
  virtual const TimeLevel &solve(double time, const Derivative &rate, const Derivative &acceleration) = 0;

  /// The same for a rule made for first-order systems: y' = c y + value_offset, and y'' = c y' + rate_offset.
  const TimeLevel &solve_as_system(double time, double c, const Vector &value_offset, const Vector &rate_offset)
  {
    return solve(time, {c, value_offset},
                 order() == 1 ? Derivative() : Derivative{c * c, rate_offset + c * value_offset});
  }
};

/// The plugins of `subsection Electric integrator` and `subsection Magnetic integrator`.
///
/// An integrator keeps no state. The core starts it, at t = 0 and after each jump of a drive, with damped steps that
/// leave it consistent levels to go on from.
class TimeIntegrator : public Plugin
{
public:
  static constexpr const char *family = "time integrator";

  /// How many past levels a step reads.
  virtual int n_past_levels() const { return 1; }

  /// 1 / (factor * time step) for its formula of y'. The damped steps then share its factorisation.
  virtual double implicit_fraction() const = 0;

  /// Takes one step. past[0] is the latest level, and the others lie a time step apart. The last stage that it
  /// solves must lie at the end of the step, and is the new level; no stage may lie outside the step.
  virtual void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const = 0;
};
} // namespace heaviside
