#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// Times at which the input's expressions of t may have a pulse too short for any sampling to find, guessed from the
/// numbers in them: a pulse `if(t > a && t < b, 1, 0)` holds (a + b) / 2, and one of `mod(t, a) < b` holds k a + b / 2.
/// Ascending, and within the run.
std::vector<double> hint_times(const Section &root, double end_time);
} // namespace heaviside
