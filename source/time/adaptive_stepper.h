#pragma once

#include "algebra/blocks.h"
#include "problem/pulses.h"
#include "time/error_norms.h"
#include "time/stepper.h"

#include <heaviside/physics/adaptive_integrator.h>

namespace heaviside
{
/// Lets an error-controlled integrator take both steps together. It starts the integrator anew after each jump of a
/// drive, keeps it from passing a pulse, and solves for the rows that lie within its steps.
class AdaptiveStepper : public Stepper, private CoupledEvolution
{
public:
  AdaptiveStepper(TwoStep &equations, const AdaptiveIntegrator &integrator, const std::vector<Jumps::Signal> &signals,
                  double time_step, int n_steps);

  void start_from(const State &phasor, double omega, bool is_smooth) override;
  void advance() override;
  History history() const override;
  void resume(History history) override;
  void exchange(Archive &archive) override;
  double time() const override { return n_rows * time_step; }
  const State &state() const override { return present; }

private:
  /// The states at the ends of some backward Euler steps of one length, which begin at `accepted`.
  struct Stages
  {
    double length;
    std::vector<State> states;
  };

  Vector solve(double time, const Derivative &rate) override;
  double relative_size(const Vector &error) const override;

  /// The integrator's one vector y, and its parts.
  Vector stack(const StateVariables &variables) const;
  StateVariables unstack(const Vector &y) const;
  History history_of(const State &state) const;
  Stages take_stages(double length);
  double bend(const State &first, const State &second, const State &third) const;
  double shortest_length(const Stages &stages) const;
  double length_needed(const Stages &stages) const;
  void begin_integration(const Stages &stages, bool is_stable);
  void restart(double limit);
  void damp_waves(double limit);
  void take_step();

  TwoStep &equations;
  const AdaptiveIntegrator &integrator;
  double time_step;
  double end_time;
  /// Into how many parts each time step is split to search the drives.
  int n_parts;
  /// The time that a wave takes to cross the model: in the vacuum, and in its slowest insulator.
  double fastest_crossing;
  double slowest_crossing;
  Jumps jumps;
  Pulses pulses;
  Blocks blocks;
  ErrorNorms norms;
  double first_step = 0;

  int n_rows = 0;
  /// The time at the end of the integrator's last step, which may lie beyond the last row.
  double reached = 0;
  /// No stage may pass this time, not even by rounding.
  double next_jump = 0;
  /// How many consecutive steps were short enough to follow waves, and after how many the stepper tries to damp those.
  int n_short_steps = 0;
  int patience = 0;
  double last_length = 0;
  std::unique_ptr<Integration> integration;
  /// The states of the last solve, at the end of the last step, and at the last row.
  State trial;
  State accepted;
  State present;
};
} // namespace heaviside
