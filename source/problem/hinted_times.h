#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// Guesses, from the numbers in the input's expressions of t, the times at which they may have a pulse too short for
/// any sampling to find. The pulse `if(t > a && t < b, 1, 0)` contains (a + b) / 2, and those of `mod(t, a) < b`
/// contain k a + b / 2. The times ascend, and lie within the run.
std::vector<double> hint_times(const Section &root, double end_time);
} // namespace heaviside
