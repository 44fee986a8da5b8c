#pragma once

#include "physics/stepper.h"
#include "simulation/input.h"
#include <heaviside/physics/adaptive_integrator.h>

namespace heaviside
{
/// The input's equations on one mesh.
class Model
{
public:
  Model(const Input &input, const Schedule &schedule, const Mesh &mesh, CheckedSolver &solver);

  /// Refuses drives, materials and heat that the schedule cannot be solved with.
  void check();

  /// Of the mesh, unless it will adapt itself, and of fixed time steps.
  void warn_of_resolution() const;

  /// At rest.
  std::unique_ptr<Stepper> make_stepper();

  /// Whether the drives go on from their sinusoids at t = 0.
  bool continues_sinusoids() const;

  Discretisation discretisation;
  TwoStep equations;

private:
  const AdaptiveIntegrator *adaptive_integrator() const;
  /// With those of the heat model.
  std::vector<Jumps::Signal> all_signals() const;
  std::vector<double> corners() const;
  void check_drives() const;
  void check_transient();
  void check_stationary();

  const Input &input;
  const Schedule &schedule;
  std::vector<Jumps::Signal> signals;
};
} // namespace heaviside
