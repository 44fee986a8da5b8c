#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// A component of a uniform field B₀ from outside, for one tesla.
struct AppliedComponent
{
  const Drive *drive;
  /// a₀, the given part of the vector potential.
  Vector potential;
  /// ∫ ν₀ B₀·curl w: the current on the magnetic walls that gives them their tangential H₀.
  Vector load;
};

/// Uniform fields B₀ from outside, as the given part of the vector potential:  a = a₀ + what is solved for, with
/// an AppliedPotential A₀. The walls' conditions hold for the rest, so the applied flux passes them.
std::vector<AppliedComponent> applied_fields(const Discretisation &discretisation);
} // namespace heaviside
