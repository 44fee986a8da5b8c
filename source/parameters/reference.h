#pragma once

#include "parameters/section.h"

namespace heaviside
{
/// Every plugin with its parameters, as --list-plugins prints them.
std::string describe_plugins();

/// The text of doc/parameters.md: the parameters of the core, which the section `core` has declared, and those of every
/// plugin.
std::string parameter_reference(const Section &core);
} // namespace heaviside
