#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

/// Abaqus's kinds of element. A solid's number of nodes tells its shape.
namespace heaviside::mesh_file
{
struct AbaqusType
{
  /// 3 for cells, 2 for faces, 0 for what is passed over.
  int dimension = 0;
  int n_nodes = 0;

  /// The name is in capitals.
  static std::optional<AbaqusType> named(const std::string &name);
};

/// For `LatticeOrder`.
const char *abaqus_lattice(std::size_t n_nodes);

/// The corner nodes of a cell's faces S1, S2 and so on. The fourth of a triangle is -1.
std::vector<std::array<int, 4>> abaqus_faces(const std::vector<int> &nodes);
} // namespace heaviside::mesh_file
