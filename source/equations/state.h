#pragma once

#include "equations/electric_step.h"
#include "equations/magnetic_step.h"
#include "heat/heat_step.h"

namespace heaviside
{
/// The fields of both steps at one time or frequency. A new one is the state of rest.
struct State
{
  /// When the drives were evaluated.
  std::optional<double> drive_time;
  ElectricSolution electric;
  MagneticSolution magnetic;
  HeatSolution heat;

  Conditions conditions() const
  {
    return {heat.level.value, electric.samples,       magnetic.flux_density,
            magnetic.samples, electric.mode_currents, magnetic.whole_field};
  }

  /// σ in the variable cells, under the whole field.
  const Vector &conductivity() const
  {
    return magnetic.conductivity.is_zero() ? electric.properties.conductivity : magnetic.conductivity;
  }

  /// A state that holds these conditions, and nothing else.
  static State guessing(double drive_time, const Conditions &conditions);

  /// Every vector that is linear in the drives, in a fixed order.
  std::vector<Vector *> vectors();

  /// Adds factor * other, as a linear problem allows.
  State &add(Complex factor, State other);
};

/// Re(phasor exp(iωt)).
State instant(const State &phasor, double omega, double time);

/// What a state hands on to the next: the unknowns of both steps as one system of first order.
struct StateVariables
{
  Vector electric;
  Vector magnetic;
  Vector magnetic_rate;
  Vector heat;

  StateVariables &add(double weight, const State &state);
};
} // namespace heaviside
