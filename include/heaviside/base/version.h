#pragma once

/// A plugin's library records it, and only the same version loads that library. CMake reads it from here.
#define HEAVISIDE_VERSION "0.1.0"
