#pragma once

#include "physics/electric_step.h"
#include "physics/magnetic_step.h"

namespace heaviside
{
/// The fields of both steps at one time or frequency. A new one is the state of rest.
struct State
{
  /// When the drives were evaluated.
  std::optional<double> drive_time;
  ElectricSolution electric;
  MagneticSolution magnetic;
};

/// Both steps of the method; the second is optional.
struct TwoStep
{
  TwoStep(const Discretisation &discretisation, const Gauge &gauge)
    : sources(discretisation)
    , electric(discretisation, sources)
  {
    if (discretisation.has_magnetic_step)
      magnetic.emplace(discretisation, gauge);
  }

  /// With d/dt = iω; ω = 0 is the static limit.
  State solve_harmonic(double omega)
  {
    const Derivative first{{0, omega}, {}};
    State state{0., electric.solve(0, first), {}};
    electric.release();
    if (magnetic)
    {
      state.magnetic = magnetic->solve(state.electric.current, first, {-omega * omega, {}});
      magnetic->release();
    }
    return state;
  }

  ImpressedSources sources;
  ElectricStep electric;
  std::optional<MagneticStep> magnetic;
};
} // namespace heaviside
