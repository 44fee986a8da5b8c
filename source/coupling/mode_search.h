#pragma once

#include "coupling/two_step.h"

namespace heaviside
{
/// A *mode*: a solution of the equations without any drive that goes as exp(s t).
struct Mode
{
  Complex s;
  State state;
};

/// Finds the `count` modes of the lowest ω = Im s from `lowest_omega` on, by rising ω. It returns fewer once ω is so
/// high that `is_beyond` holds. A mode whose quality factor is below 2 may be missed.
///
/// One backward Euler stage with a complex *shift* c in place of 1/Δt multiplies a mode by c / (c - s). So its dominant
/// eigenvalues are the modes nearest to c, with all losses and series circuits. Static fields and decaying eddy
/// currents have no ω, and so lie at least |c| away from an imaginary shift. The search takes only what lies well
/// within that distance, and moves the shift up the imaginary axis.
std::vector<Mode> find_modes(TwoStep &equations, double lowest_omega, int count,
                             const std::function<bool(double)> &is_beyond);
} // namespace heaviside
