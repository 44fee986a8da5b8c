#pragma once

#include "request.h"

#include <TopoDS_Shape.hxx>

namespace heaviside::mesher
{
/// A solid body of the CAD file.
struct Solid
{
  /// The name is unique. Repetitions of a part are "bolt.1", "bolt.2" and so on, and solids without a name "solid1" and
  /// so on.
  std::string name;
  /// The name that the solid shares with its repetitions, such as "bolt". Without repetitions it equals `name`.
  std::string part;
  TopoDS_Shape shape;
};

/// Reads all solids of the CAD file, each moved to its place in the assembly. Loose faces are sewn into solids. Refuses
/// a file that is damaged, has no solid, or has a shell that is not closed.
std::vector<Solid> read_solids(const Request &request);
} // namespace heaviside::mesher
