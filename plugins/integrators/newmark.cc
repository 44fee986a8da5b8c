#include <heaviside/physics/time_integrator.h>

namespace
{
using namespace heaviside;

/// Newmark's method, which the paper takes for the magnetic step. These are its equations (13) and (14):
///
///     a''_{n+1} = (a_{n+1} - a_n - Δt a'_n) / (β Δt²) - (1 - 2β) / (2β) a''_n
///     a'_{n+1}  = a'_n + (1 - γ) Δt a''_n + γ Δt a''_{n+1}
///
/// Putting them into the magnetic step gives the system (12), with the matrix (15) and the right-hand side (16).
///
/// An equation of first order, such as the electric step, takes (14) alone, with y and y' in the place of a' and a''.
/// For γ = 1/2 that is the trapezoidal rule of equation (11).
class Newmark : public TimeIntegrator
{
public:
  explicit Newmark(Parameters &parameters)
    : beta(parameters.positive("Beta", "", "At least half of Gamma.", 0.25))
    , gamma(parameters.positive("Gamma", "", "0.5 is of second order; more damps, and is of first order.", 0.5))
  {
    // No time step resolves a mesh's fastest waves, so only the unconditionally stable choices can work.
    parameters.require(gamma >= 0.5, "Gamma", "must be at least 0.5, or the method is unstable");
    parameters.require(2 * beta >= gamma, "Beta", "must be at least half of 'Gamma', or the method is unstable");
  }

  double implicit_fraction() const override { return beta / gamma; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double dt) const override
  {
    const auto &[time, a, velocity, acceleration] = past[0];
    if (equation.order() == 1)
    {
      equation.solve(time + dt, {1 / (gamma * dt), -1 / (gamma * dt) * a - (1 - gamma) / gamma * velocity}, {});
      return;
    }
    // Equation (13), and then (14) with (13) put in, each as factor * a_{n+1} + offset.
    const Derivative second{1 / (beta * dt * dt),
                            -1 / (beta * dt * dt) * (a + dt * velocity) - (1 - 2 * beta) / (2 * beta) * acceleration};
    const Derivative first{gamma / (beta * dt),
                           velocity + (1 - gamma) * dt * acceleration + gamma * dt * second.offset};
    equation.solve(time + dt, first, second);
  }

private:
  double beta;
  double gamma;
};

HEAVISIDE_REGISTER(TimeIntegrator, Newmark, "newmark",
                   "The Newmark-beta method. With its defaults it equals the trapezoidal rule.");
} // namespace
