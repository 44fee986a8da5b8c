#pragma once

#include <map>

namespace heaviside::mesh_file
{
/// One of Gmsh's types of element: a point, a line, a face or a cell, of some order.
struct GmshType
{
  int dimension;
  int n_nodes;
  /// For a cell, Gmsh's order of its nodes, in the form that `LatticeOrder` takes.
  const char *lattice = nullptr;
};

/// The types of element, by their numbers in Gmsh's reference manual. Points and lines are read, but not used.
const std::map<int, GmshType> &gmsh_types();
} // namespace heaviside::mesh_file
