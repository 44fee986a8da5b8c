#pragma once

#include "physics/stepper.h"
#include "simulation/input.h"

namespace heaviside
{
/// The input's equations on one mesh.
class Model
{
public:
  Model(const Input &input, const Schedule &schedule, const Mesh &mesh, CheckedSolver &solver);

  /// Refuses drives, materials and heat that the schedule cannot be solved with.
  void check();

  /// At rest.
  std::unique_ptr<Stepper> make_stepper();

  /// Whether the drives go on from their sinusoids at t = 0.
  bool continues_sinusoids() const;

  Discretisation discretisation;
  TwoStep equations;

private:
  void check_drives() const;
  void check_transient();
  void check_stationary();

  const Input &input;
  const Schedule &schedule;
  std::vector<Jumps::Signal> signals;
};
} // namespace heaviside
