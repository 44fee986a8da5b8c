#pragma once

#include <heaviside/mesh/mesh_source.h>

/// Gmsh's own library would run scripts that it finds in or beside a file, and deal.II's readers take no curved cells.
/// `path` is for messages.
namespace heaviside::mesh_file
{
constexpr std::size_t most_megabytes = 2000;

/// The formats 2.2 and 4.1, ASCII and binary. Physical volumes become regions, physical surfaces boundaries. Where a
/// file has none of a kind, its entities do.
MeshDescription read_gmsh(const std::string &path, std::string bytes);

/// Flat, or with parts and instances. Element sets become regions, surfaces boundaries.
MeshDescription read_abaqus(const std::string &path, std::string bytes);

/// A few lines can ask for any number of copies. This counts the numbers that a reader stores, and refuses a file
/// whose size does not account for them.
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
