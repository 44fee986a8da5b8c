// Newmark's method on scalar equations, against its amplification in closed form.

#include "support/case.h"

#include "parameters/prm_reader.h"

#include <heaviside/base/log.h>

namespace heaviside::test
{
namespace
{
/// m y'' + c y' + y = 0. It is of first order if m = 0.
class Oscillator : public Evolution
{
public:
  Oscillator(double mass, double damping)
    : mass(mass)
    , damping(damping)
  {
    // y = 1 and, as the equation then demands, y' = -1 / c or y'' = -1 / m.
    level = mass > 0 ? TimeLevel{0, scalar(1), scalar(0), scalar(-1 / mass)}
                     : TimeLevel{0, scalar(1), scalar(-1 / damping)};
  }

  int order() const override { return mass > 0 ? 2 : 1; }

  const TimeLevel &solve(double time, const Derivative &rate, const Derivative &acceleration) override
  {
    const Vector y = -1. / (mass * acceleration.factor + damping * rate.factor + 1.) *
                     (mass * acceleration.offset + damping * rate.offset);
    rate_factor = rate.factor.real();
    return level = {time, y, rate.of(y), acceleration.of(y)};
  }

  /// Returns the new y.
  double step(const TimeIntegrator &integrator, double time_step)
  {
    integrator.step(*this, {level}, time_step);
    return level.value[0].real();
  }

  double rate_factor = 0;

private:
  static Vector scalar(double value) { return Vector(Vector::Part{value}); }

  double mass;
  double damping;
  TimeLevel level;
};

/// Calls back with the plugin, β and γ: for the defaults, and for two choices that damp.
void for_each_choice(const std::function<void(const TimeIntegrator &, double, double)> &check)
{
  for (const auto &[beta, gamma] : {std::pair(0.25, 0.5), {0.3025, 0.6}, {0.7, 0.9}})
  {
    Section section;
    if (beta != 0.25)
      for (const std::string &setting : {"Beta=" + to_exact_text(beta), "Gamma=" + to_exact_text(gamma)})
        apply_override(setting, section);
    Parameters parameters(section);
    SCOPED_TRACE(beta);
    check(dynamic_cast<TimeIntegrator &>(*create_plugin(TimeIntegrator::family, "newmark", parameters)), beta, gamma);
  }
}
} // namespace

/// For y'' + 2 ξ y' + y = 0, eliminating y' and y'' from three levels leaves  y₊ = 2 A₁ y - A₂ y₋.
TEST(newmark, an_oscillator_follows_the_closed_form_recurrence)
{
  for_each_choice(
      [](const TimeIntegrator &newmark, double beta, double gamma)
      {
        for (const double xi : {0., 0.2})
          for (const double dt : {0.3, 5.})
          {
            const double denominator = 1 + 2 * gamma * xi * dt + beta * dt * dt;
            const double a1 = 1 - (xi * dt + dt * dt * (gamma + 0.5) / 2) / denominator;
            const double a2 = 1 - (2 * xi * dt + dt * dt * (gamma - 0.5)) / denominator;
            Oscillator oscillator(1, 2 * xi);
            std::vector<double> y = {1, oscillator.step(newmark, dt)};
            for (int n = 1; n < 6; ++n)
            {
              y.push_back(oscillator.step(newmark, dt));
              EXPECT_NEAR(y[n + 1], 2 * a1 * y[n] - a2 * y[n - 1], 1e-12);
            }
            EXPECT_NEAR(newmark.implicit_fraction() * oscillator.rate_factor * dt, 1, 1e-14);
          }
      });
}

TEST(newmark, an_equation_of_first_order_gets_the_theta_method)
{
  for_each_choice(
      [](const TimeIntegrator &newmark, double /*beta*/, double gamma)
      {
        const double dt = 0.7;
        Oscillator decay(0, 1);
        for (int n = 1; n < 4; ++n)
          EXPECT_NEAR(decay.step(newmark, dt), std::pow((1 - (1 - gamma) * dt) / (1 + gamma * dt), n), 1e-14);
      });
}

TEST(newmark, unstable_choices_are_refused)
{
  const Settings settings = bar_in_air() + transient(1, 2) + Settings{"Magnetic integrator/Model=newmark"};
  EXPECT_TRUE(is_refused(settings + Settings{"Magnetic integrator/Gamma=0.49"}, "at least 0.5"));
  EXPECT_TRUE(is_refused(settings + Settings{"Magnetic integrator/Gamma=0.51"}, "at least half of 'Gamma'"));
}
} // namespace heaviside::test
