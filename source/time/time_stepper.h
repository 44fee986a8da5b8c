#pragma once

#include "problem/jumps.h"
#include "time/stepper.h"

namespace heaviside
{
/// Advances both steps from rest, each with its own integrator.
///
/// An integrator needs levels that lie on the smooth solution: from any others the trapezoidal rule rings for ever,
/// and a multistep formula loses its order. So at t = 0 and after each jump of a drive, the first steps are *damped*
/// ones, made of backward Euler stages that take both equations together and need nothing but the last values.
class TimeStepper : public Stepper
{
public:
  TimeStepper(TwoStep &equations, const TimeIntegrator &electric_integrator, const TimeIntegrator &magnetic_integrator,
              Jumps found_jumps, double time_step);

  void start_from(const State &phasor, double omega, bool is_smooth) override;
  void advance() override;
  History history() const override;
  void resume(History history) override;
  void exchange(Archive &archive) override;
  double time() const override { return n_steps * time_step; }
  const State &state() const override { return present; }

private:
  void damped_step(double begin, double end, double length, bool follows_jump);
  /// The same, split in halves for as long as it does not converge.
  void patient_step(double begin, double end, double length, bool follows_jump, int depth = 0);
  Guess predict(double time) const;
  void integrator_step(double end);
  void remember(double time);
  void adopt(History history);
  void settle();

  TwoStep &equations;
  const TimeIntegrator &electric_integrator;
  const TimeIntegrator &magnetic_integrator;
  Jumps jumps;
  double time_step;
  /// The length of a damped step's stages, relative to the step.
  double fraction;
  int n_levels_needed;

  int n_steps = 0;
  /// How many levels have been reached by whole steps since the last jump.
  int n_smooth_levels = 0;
  bool has_stale_rates = false;
  State present;
  /// The latest first.
  std::vector<TimeLevel> electric_past;
  std::vector<TimeLevel> magnetic_past;
  /// The first step's j as `value`, for the magnetic stages between the levels.
  std::vector<TimeLevel> currents;
  std::vector<TimeLevel> heat_past;
  /// The same for the heat's stages.
  std::vector<TimeLevel> losses;
  /// With their times.
  std::vector<std::pair<double, Guess>> past_guesses;
};
} // namespace heaviside
