#pragma once

#include "coupling/mode_search.h"

#include <heaviside/simulation/analysis.h>

namespace heaviside
{
/// A mode as it is reported. Its fields hold one joule, and its E is as real as it can be.
struct Resonance
{
  double frequency;
  double quality_factor;
  State state;
};

/// Finds the resonances that the schedule asks for, and warns if the mesh or a wall does not hold at their frequencies.
/// There are fewer if the model has no more below the limit of its mesh or of its open wall.
std::vector<Resonance> find_resonances(TwoStep &equations, const Schedule &schedule);
} // namespace heaviside
