#pragma once

#include <heaviside/parameters/plugin.h>

#include <array>
#include <string>
#include <vector>

namespace heaviside
{
/// A mesh as a plugin hands it over, in the input's `Length unit`. The core checks it.
struct MeshDescription
{
  struct Cell
  {
    /// Indices into `nodes`, for the points (i, j, k) of a lattice of order q = 1, 2 or 3, with i running fastest and k
    /// slowest. Either handedness will do. Their number tells the kind of cell:
    ///
    ///     hexahedron    i, j, k ≤ q              8, 27 or 64
    ///     tetrahedron   i + j + k ≤ q            4, 10 or 20
    ///     prism         i + j ≤ q,  k ≤ q        6, 18 or 40
    ///     pyramid       i + k ≤ q,  j + k ≤ q    5, 14 or 30
    std::vector<int> nodes;
    /// Its line in the file, for messages; 0 if there is none.
    unsigned int line = 0;
  };

  /// The input names a group by its name or by its number. Groups may overlap.
  template <typename Member>
  struct Group
  {
    int number = 0;
    std::string name;
    std::vector<Member> members;
  };

  /// Its members are indices into `cells`.
  using Region = Group<int>;

  /// Its members are faces, each given by its corner nodes in any order. The fourth of a triangle is -1.
  using Boundary = Group<std::array<int, 4>>;

  /// The file that messages about the mesh name.
  std::string file;
  std::vector<Point> nodes;
  std::vector<Cell> cells;
  std::vector<Region> regions;
  std::vector<Boundary> boundaries;
};

/// The plugins of `subsection Mesh`.
class MeshSource : public Plugin
{
public:
  static constexpr const char *family = "mesh";

  /// Every rank calls it and must get the same mesh.
  virtual MeshDescription create() const = 0;
};
} // namespace heaviside
