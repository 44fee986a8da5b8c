#pragma once

#include "parameters/curves/lines.h"

namespace heaviside::curves
{
/// A SPICE source lists several pairs of time and value in a line, as "V1 in 0 PWL(0 0 1u 5)" does.
/// Gives each pair a line of its own. Refuses lines that could as well be the rows of several columns.
void unfold_spice_pairs(std::vector<Line> &lines, const Request &request);

/// Whether the line is one with which LTspice begins a run of a stepped simulation.
bool is_spice_step(const Line &line);
} // namespace heaviside::curves
