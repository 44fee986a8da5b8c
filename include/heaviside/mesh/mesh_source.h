#pragma once

#include <heaviside/parameters/plugin.h>

#include <array>
#include <string>
#include <vector>

namespace heaviside
{
/// A whole mesh as plain lists, which a MeshSource hands to the core. The core checks it, and distributes it.
struct MeshDescription
{
  /// One cell, straight or curved.
  struct Cell
  {
    /// The cell's nodes, as indices into MeshDescription::nodes.
    ///
    /// They are the points (i, j, k) of a lattice of order q = 1, 2 or 3, with i running fastest and k slowest. Either
    /// handedness will do. Their number tells the kind of cell:
    ///
    /// | Kind        | Lattice points       | Nodes for q = 1, 2, 3 |
    /// |-------------|----------------------|-----------------------|
    /// | hexahedron  | i, j, k ≤ q          | 8, 27, 64             |
    /// | tetrahedron | i + j + k ≤ q        | 4, 10, 20             |
    /// | prism       | i + j ≤ q, k ≤ q     | 6, 18, 40             |
    /// | pyramid     | i + k ≤ q, j + k ≤ q | 5, 14, 30             |
    std::vector<int> nodes;
    /// The cell's line in the mesh file, for messages; 0 if there is none.
    unsigned int line = 0;
  };

  /// A set of cells or of faces, which the input refers to by its name or by its number. Groups may overlap.
  template <typename Member>
  struct Group
  {
    /// The group's number.
    int number = 0;
    /// The group's name, or empty.
    std::string name;
    /// The cells or faces in the group.
    std::vector<Member> members;
  };

  /// A group of cells, each given by its index in `cells`.
  using Region = Group<int>;

  /// A group of outer or inner faces, each given by its corner nodes in any order. A triangle's fourth is -1.
  using Boundary = Group<std::array<int, 4>>;

  /// The name of the mesh's file, for messages.
  std::string file;
  /// The positions of the nodes, in the input's `Length unit`.
  std::vector<Point> nodes;
  /// All cells of the mesh.
  std::vector<Cell> cells;
  /// The groups of cells, to which the input gives materials and sources.
  std::vector<Region> regions;
  /// The groups of faces, on which the input puts terminals and walls.
  std::vector<Boundary> boundaries;
};

/// The plugin family of `subsection Mesh`: it reads or generates the mesh. CadSource extends it for true surfaces.
///
/// This plugin makes a cube of one cell, which `Global refinements` can split:
///
/// \code
/// #include <heaviside/mesh/mesh_source.h>
/// using namespace heaviside;
///
/// struct Cube : MeshSource
/// {
///   explicit Cube(Parameters &parameters) : side(parameters.positive("Side", "length unit", "The cube's side.")) {}
///   MeshDescription create() const override
///   {
///     MeshDescription mesh;
///     mesh.file = "the cube";
///     for (int node = 0; node < 8; ++node)
///       mesh.nodes.push_back({side * (node % 2), side * (node / 2 % 2), side * (node / 4)});
///     mesh.cells = {{{0, 1, 2, 3, 4, 5, 6, 7}}};
///     mesh.regions = {{1, "cube", {0}}};
///     mesh.boundaries = {{2, "bottom", {{0, 1, 2, 3}}}, {3, "top", {{4, 5, 6, 7}}}};
///     return mesh;
///   }
///   double side;
/// };
/// HEAVISIDE_REGISTER(MeshSource, Cube, "cube", "One hexahedron.");
/// \endcode
class MeshSource : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "mesh";

  /// Returns the whole mesh. The core calls it on every rank, and all must return the same mesh.
  virtual MeshDescription create() const = 0;
};
} // namespace heaviside
