#pragma once

#include <heaviside/parameters/plugin.h>

#include <array>
#include <string>
#include <vector>

namespace heaviside
{
/// A hexahedral mesh as a plugin hands it over, in the input's `Length unit`. The core checks it.
struct MeshDescription
{
  struct Cell
  {
    /// Indices into `nodes`: 2 x 2 x 2 for a straight cell, 3 x 3 x 3 for a curved one, the first direction fastest.
    /// Either handedness will do.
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

  /// Its members are faces, each given by its four corner nodes in any order.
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
