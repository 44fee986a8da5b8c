#pragma once

#include "physics/discretisation.h"
#include "physics/operators.h"

namespace heaviside
{
/// Uniform fields B₀ from outside, as the given part of the vector potential:  a = a₀ + what is solved for, with
/// an AppliedPotential A₀. The walls' conditions hold for the rest, so the applied flux passes them.
std::vector<Operators::Applied> applied_fields(const Discretisation &discretisation);
} // namespace heaviside
