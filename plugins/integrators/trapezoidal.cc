#include <heaviside/physics/time_integrator.h>

namespace
{
using namespace heaviside;

/// The trapezoidal rule, y_{n+1} = y_n + Δt (y'_n + y'_{n+1}) / 2. For the electric step it gives equation (11) of the
/// paper. For the magnetic step it is applied to both y and y'.
class Trapezoidal : public TimeIntegrator
{
public:
  explicit Trapezoidal(Parameters & /*parameters*/) {}

  double implicit_fraction() const override { return 0.5; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
  {
    const TimeLevel &last = past[0];
    // The rule, solved for the new rate: y'_{n+1} = c y_{n+1} - c y_n - y'_n.
    const double c = 2 / time_step;
    equation.solve_as_system(last.time + time_step, c, -c * last.value - last.rate, -c * last.rate - last.acceleration);
  }
};

HEAVISIDE_REGISTER(TimeIntegrator, Trapezoidal, "trapezoidal",
                   "The trapezoidal rule. It damps nothing, and rings after a corner in a drive.");
} // namespace
