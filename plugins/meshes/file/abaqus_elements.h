#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

/// Abaqus's types of element. The shape of a solid element follows from its number of nodes.
namespace heaviside::mesh_file
{
struct AbaqusType
{
  /// The dimension is 3 for a cell, 2 for a face, and 0 for an element that is passed over, such as a beam.
  int dimension = 0;
  int n_nodes = 0;

  /// The type with this name, which must be in capitals, as "C3D10". There is none for an unknown name.
  static std::optional<AbaqusType> named(const std::string &name);
};

/// Abaqus's order of the nodes of a cell, in the form that `LatticeOrder` takes. It is null if no cell has so many
/// nodes.
const char *abaqus_lattice(std::size_t n_nodes);

/// The corner nodes of a cell's faces S1, S2 and so on. A triangle has -1 for its fourth corner.
std::vector<std::array<int, 4>> abaqus_faces(const std::vector<int> &nodes);
} // namespace heaviside::mesh_file
