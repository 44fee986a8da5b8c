#pragma once

#include "mesh/coarse_mesh.h"

#include <heaviside/parameters/parameters.h>

namespace heaviside
{
/// Reads a parameter that lists regions or boundaries.
inline GroupList read_groups(Parameters &parameters, const std::string &key, const std::string &description,
                             const std::optional<std::string> &fallback = {})
{
  return {parameters.names(key, description + " Names or numbers of the mesh's groups.", fallback),
          parameters.location(key)};
}
} // namespace heaviside
