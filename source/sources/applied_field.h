#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// One Cartesian component of a uniform field B₀ from outside. Its vectors are those for one tesla.
struct AppliedComponent
{
  const Drive *drive;
  /// a₀, the given part of the vector potential.
  Vector potential;
  /// ∫ ν₀ B₀·curl w: the current on the magnetic walls that gives them their tangential H₀.
  Vector load;
};

/// The components of the input's uniform fields. Each is a given part of the vector potential: a = a₀ + what is solved
/// for, where a₀ interpolates an AppliedPotential. The walls' conditions hold for the rest, so the applied flux passes
/// them.
std::vector<AppliedComponent> applied_fields(const Discretisation &discretisation);
} // namespace heaviside
