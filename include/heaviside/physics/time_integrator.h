#pragma once

#include <heaviside/algebra/derivative.h>
#include <heaviside/parameters/plugin.h>

#include <vector>

namespace heaviside
{
/// The unknowns y of an equation, with their time derivatives, at one time. The unit of y depends on the equation.
struct TimeLevel
{
  /// The time, in s.
  double time = 0;
  /// The unknowns y.
  Vector value;
  /// The first derivative y'.
  Vector rate;
  /// The second derivative y''. An equation of first order leaves it zero.
  Vector acceleration;
};

/// The equation that a TimeIntegrator steps. TimeIntegrator has an example.
///
/// | Equation                                  | Order in time |
/// |-------------------------------------------|---------------|
/// | The electric step, (9) in the paper       | 1             |
/// | The magnetic step, (10) in the paper      | 2             |
/// | The heat equation                         | 1             |
///
/// The integrator sees no matrices. It gives formulas for the derivatives in terms of the new y, and the equation
/// solves for y. One such implicit solve is a *stage*. Every rank must take part in it.
class Evolution
{
public:
  virtual ~Evolution() = default;

  /// The order of the highest time derivative in the equation: 1 or 2.
  virtual int order() const = 0;

  /// Solves one stage: finds the y that satisfies the equation at `time`, in s, with these formulas for y' and y''.
  ///
  /// An equation of first order ignores `acceleration`. The factors must be positive. Each new pair of factors costs a
  /// factorisation, and the core keeps two of those. The result is valid until the next stage.
  virtual const TimeLevel &solve(double time, const Derivative &rate, const Derivative &acceleration) = 0;

  /// Solves one stage of a rule that is made for equations of first order. The rule is applied to both y and y':
  ///
  ///     y' = c y + value_offset      y'' = c y' + rate_offset
  ///
  /// The factor c is in 1/s. An equation of first order ignores `rate_offset`.
  const TimeLevel &solve_as_system(double time, double c, const Vector &value_offset, const Vector &rate_offset)
  {
    return solve(time, {c, value_offset},
                 order() == 1 ? Derivative() : Derivative{c * c, rate_offset + c * value_offset});
  }
};

/// The plugin family of `subsection Electric integrator` and `subsection Magnetic integrator`: a rule for one time step
/// of a fixed length. The paper takes the trapezoidal rule (11) and Newmark's method (12) to (16). For a rule that
/// chooses its own time steps, derive from AdaptiveIntegrator.
///
/// An integrator keeps no state: the core keeps the past time levels, and may have a time step taken several times.
/// An integrator needs no starting procedure either. At t = 0 and after each jump of a drive, the core takes damped
/// steps of its own until there are enough consistent time levels. The core calls each function on every rank.
///
/// This plugin is backward Euler, y' = (y - y_previous) / Δt:
///
/// \code
/// #include <heaviside/physics/time_integrator.h>
/// using namespace heaviside;
///
/// struct Euler : TimeIntegrator
/// {
///   explicit Euler(Parameters &) {}
///   double implicit_fraction() const override { return 1; }
///   void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
///   {
///     const double c = 1 / time_step;
///     equation.solve_as_system(past[0].time + time_step, c, -c * past[0].value, -c * past[0].rate);
///   }
/// };
/// HEAVISIDE_REGISTER(TimeIntegrator, Euler, "euler", "Backward Euler, of first order.");
/// \endcode
class TimeIntegrator : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "time integrator";

  /// How many past time levels `step` reads.
  virtual int n_past_levels() const { return 1; }

  /// The number 1 / (c Δt), where c is the factor in the rule's formula y' = c y + offset. It is 1/2 for the
  /// trapezoidal rule. If it lies between 0.29 and 0.7, the core's damped steps share the rule's factorisation.
  virtual double implicit_fraction() const = 0;

  /// Takes one time step, of `time_step` seconds, by solving one or more stages of the equation.
  ///
  /// `past[0]` is the latest time level, and each further one lies a time step earlier. No stage may lie outside the
  /// time step. The last stage must lie at its end, and becomes the new time level.
  virtual void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const = 0;
};
} // namespace heaviside
