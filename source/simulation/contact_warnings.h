#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// Warns of terminals, ports and solids that are well-posed, but may not mean what the user thinks.
void warn_of_contacts(const Discretisation &discretisation);
} // namespace heaviside
