#pragma once

#include "physics/discretisation.h"

namespace heaviside
{
/// Uniform fields B₀ from outside, as the given part of the vector potential:  a = a₀ + what is solved for, with
/// A₀ = B₀ × (x - centre) / 2. The walls' conditions hold for the rest, so the applied flux passes them.
class AppliedField
{
public:
  explicit AppliedField(const Discretisation &discretisation);

  struct Lift
  {
    /// a₀.
    Vector potential;
    /// ∫ ν₀ B₀·curl w: the current on the magnetic walls that gives them their tangential H₀.
    Vector load;
  };
  Lift at(double time) const;

private:
  /// Each component, for one tesla.
  std::vector<std::pair<const Drive *, Lift>> components;
};
} // namespace heaviside
