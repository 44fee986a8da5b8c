#pragma once

#include "physics/state.h"

namespace heaviside
{
/// Both steps of the method; the second is optional.
struct TwoStep
{
  TwoStep(const Discretisation &discretisation, const Gauge &gauge);

  /// With d/dt = iω, under the drives of t = 0 as amplitudes; ω = 0 is the static limit.
  State solve_harmonic(double omega);

  /// The phasor of drives that are sinusoids of t before t = 0.
  State solve_sinusoidal(double omega);

  /// One backward Euler stage of both steps: y' = (y - start) / length.
  State stage(double drive_time, double length, const StateVariables &start);

  /// Of this rank's shares of the StateVariables.
  std::vector<int> variable_sizes() const;

  const Discretisation &discretisation;
  ImpressedSources sources;
  ElectricStep electric;
  std::optional<MagneticStep> magnetic;
};
} // namespace heaviside
