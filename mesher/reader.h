#pragma once

#include "request.h"

#include <TopoDS_Shape.hxx>

namespace heaviside::mesher
{
struct Solid
{
  /// Unique. Repeated parts are "bolt.1", "bolt.2" and so on, and those without a name "solid1" and so on.
  std::string name;
  /// What it shares with its repetitions; otherwise its name.
  std::string part;
  TopoDS_Shape shape;
};

/// Each solid of the file, in its place in the assembly. Loose faces are sewn into solids. Refuses a file that is
/// damaged, has no solid, or has a shell that is not closed.
std::vector<Solid> read_solids(const Request &request);
} // namespace heaviside::mesher
