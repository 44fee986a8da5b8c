/// \file
/// The version of Heaviside.

#pragma once

/// The version of these headers. A plugin's library records it, and only a program of the same version loads that
/// library. CMake reads the project's version from the next line.
#define HEAVISIDE_VERSION "0.1.0"
