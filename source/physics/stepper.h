#pragma once

#include "physics/two_step.h"

namespace heaviside
{
/// Advances both steps in time. A new one is at rest at t = 0.
class Stepper
{
public:
  virtual ~Stepper() = default;

  /// Before the first step: the steady state of drives that were sinusoids until t = 0. `is_smooth` unless they
  /// jump there.
  virtual void start_from(const State &phasor, double omega, bool is_smooth) = 0;

  /// To the next multiple of the time step.
  virtual void advance() = 0;

  virtual double time() const = 0;
  virtual const State &state() const = 0;
};
} // namespace heaviside
