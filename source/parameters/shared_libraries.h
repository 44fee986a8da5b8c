#pragma once

#include <heaviside/parameters/parameters.h>

namespace heaviside
{
/// Reads `Additional shared libraries` and adds their plugins to the registry.
void load_shared_libraries(Parameters root);
} // namespace heaviside
