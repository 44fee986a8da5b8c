#pragma once

#include "abaqus_cursor.h"

#include <set>

namespace heaviside::mesh_file
{
/// The structure of an Abaqus file. A *part* is a mesh with its own numbers and names. An *instance* is a copy of a
/// part that is moved to its place, and the *assembly* is all instances together. A flat file has none of these.
class AbaqusAssembly
{
public:
  using Blocks = std::vector<const Block *>;

  /// Sorts the blocks, which must outlive this object. Refuses a truncated file, and keywords that are not supported.
  AbaqusAssembly(const std::vector<Block> &blocks, AbaqusCursor &cursor);

  /// The blocks that make the mesh of an instance: those of its part, and then its own.
  Blocks blocks_of(const Blocks &instance, AbaqusCursor &cursor) const;

  /// The names under which a set or a surface of an instance appears in the mesh. The plain name stands for the
  /// assembly's own group of that name, or else for those of all instances together. "INSTANCE.name" stands for that of
  /// one instance.
  std::vector<std::string> names_of(const std::string &name, const std::string &instance) const;

  /// The blocks of each part, by its name in capitals, and of each instance. The first is the *PART or *INSTANCE
  /// itself.
  std::map<std::string, Blocks> parts;
  std::vector<Blocks> instances;
  /// The blocks outside all parts and instances.
  Blocks outermost;

private:
  /// The names of the sets and surfaces among the outermost blocks, in capitals.
  std::set<std::string> assembly_names;
  bool has_many_instances = false;
};

/// Moves the nodes from `first_node` on as the block *INSTANCE says. Its first line of data is a translation, and its
/// second a rotation about the line through two points, in degrees.
void place_instance(const Block &head, AbaqusCursor &cursor, std::vector<Point> &nodes, std::size_t first_node);
} // namespace heaviside::mesh_file
