#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// Every plugin with its parameters, as --list-plugins prints them.
std::string describe_plugins();

/// doc/parameters.md: the core's declarations, which were read into this placeholder, and the plugins'.
std::string parameter_reference(const Section &core);
} // namespace heaviside
