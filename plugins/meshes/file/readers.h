#pragma once

#include <heaviside/mesh/mesh_source.h>

/// The readers of mesh files. They are written by hand because Gmsh's own library would run scripts that it finds in or
/// beside a file, and deal.II's readers take no curved cells. Each takes the bytes of a file, and its `path` for
/// messages.
namespace heaviside::mesh_file
{
constexpr std::size_t most_megabytes = 2000;

/// Reads Gmsh's formats 2.2 and 4.1, ASCII or binary. Physical volumes become regions, and physical surfaces
/// boundaries. Where a file has none of either kind, the volumes or surfaces of Gmsh's geometry take their place.
MeshDescription read_gmsh(const std::string &path, std::string bytes);

/// Reads an Abaqus input file, which may be flat or have parts and instances. Element sets become regions, and surfaces
/// boundaries.
MeshDescription read_abaqus(const std::string &path, std::string bytes);

/// Bounds the memory that a file can claim, since a few lines can ask for any number of copies. A reader *spends* the
/// count of the numbers that it stores, and the file is refused once that is more than its size accounts for.
class Allowance
{
public:
  explicit Allowance(std::size_t file_size)
    : left(3e7 + 4. * file_size)
  {
  }

  void spend(double count, const Location &location)
  {
    if ((left -= count) < 0)
      throw InputError(location,
                       "the groups and copies in this file exceed the limit of 30 million entries beyond its own size");
  }

private:
  double left;
};
} // namespace heaviside::mesh_file
