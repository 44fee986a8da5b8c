#pragma once

#include "case.h"

#include <heaviside/base/log.h>

namespace heaviside::test
{
/// A line of two plates along x, in a vacuum between magnetic walls. Its boundaries are 'plates', 'near' and 'far' at
/// its ends, and 'middle' across it. The port 'in' feeds 1 A through 'near'.
Settings strip_line();
constexpr double line_length = 0.1;
constexpr double line_width = 0.02;
constexpr double line_gap = 0.01;
double line_impedance();
double wave_number(double frequency);

/// A wall of this name, with further parameters such as "Conductivity=1".
Settings wall(const std::string &name, const std::string &model, const std::string &boundary,
              const Settings &more = {});

/// A cube of air from -size to size in mm, with an open wall all round it.
Settings open_air(int size);

/// One setting for each gauge, for the iterative solver, for the reduction, and for hanging nodes.
std::vector<Settings> every_method();

/// V / I of a terminal or port.
Complex impedance_of(const Solution &solution, std::size_t terminal = 0);

/// By how much the power that enters differs from the losses and the reactive power, relative to itself.
double power_mismatch(const Solution &solution);
} // namespace heaviside::test
