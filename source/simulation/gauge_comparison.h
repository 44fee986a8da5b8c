#pragma once

#include "simulation/input.h"

#include "coupling/two_step.h"

namespace heaviside
{
/// Solves the magnetic step of one case in every registered gauge, over a range of time steps or frequencies. Prints
/// a table and writes gauge_comparison.csv.
void compare_gauges(Input &input, TwoStep &equations);
} // namespace heaviside
