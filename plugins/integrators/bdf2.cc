#include <heaviside/physics/time_integrator.h>

namespace
{
using namespace heaviside;

/// The backward difference formula of second order, y'_{n+1} = (3 y_{n+1} - 4 y_n + y_{n-1}) / (2 Δt). It takes the
/// place of the paper's equations (11) to (16), whose methods damp nothing.
///
/// It is L-stable, and takes one stage for each time step. Unlike a diagonally implicit Runge-Kutta method, it is of
/// second order also in a field that is the derivative of a prescribed one, as the induced E is in air.
class Bdf2 : public TimeIntegrator
{
public:
  explicit Bdf2(Parameters & /*parameters*/) {}

  int n_past_levels() const override { return 2; }
  double implicit_fraction() const override { return 2. / 3; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
  {
    const auto offset = [&](Vector TimeLevel::*field)
    { return -2 / time_step * (past[0].*field) + 0.5 / time_step * (past[1].*field); };
    equation.solve_as_system(past[0].time + time_step, 1.5 / time_step, offset(&TimeLevel::value),
                             offset(&TimeLevel::rate));
  }
};

HEAVISIDE_REGISTER_DEFAULT(TimeIntegrator, Bdf2, "bdf2",
                           "The backward difference formula of second order. It damps what the step cannot resolve.");
} // namespace
