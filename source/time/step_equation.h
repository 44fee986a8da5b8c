#pragma once

#include <heaviside/physics/time_integrator.h>

#include <functional>

namespace heaviside
{
/// One equation during one time step, as an integrator sees it. It passes the integrator's stages on, and holds the
/// integrator to its contract: implicit stages within the step, of which the last lies at the end.
class StepEquation : public Evolution
{
public:
  /// Solves the equation at a time, with these formulas for y' and y''. The result must last until the next call.
  using Stage = std::function<TimeLevel &(double time, const Derivative &rate, const Derivative &acceleration)>;

  StepEquation(int order, double end, double time_step, Stage stage)
    : equation_order(order)
    , end(end)
    , time_step(time_step)
    , stage(std::move(stage))
  {
  }

  int order() const override { return equation_order; }
  const TimeLevel &solve(double time, const Derivative &rate, const Derivative &acceleration) override;

  /// Has the integrator take the step, from these time levels.
  void take_step(const TimeIntegrator &integrator, const std::vector<TimeLevel> &past);

private:
  int equation_order;
  double end;
  double time_step;
  Stage stage;
  bool is_at_end = false;
};
} // namespace heaviside
