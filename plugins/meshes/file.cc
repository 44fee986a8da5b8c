#include "file/readers.h"

#include <heaviside/base/files.h>

namespace
{
using namespace heaviside;

class MeshFile : public MeshSource
{
public:
  explicit MeshFile(Parameters &parameters)
    : path(parameters.file("File name", "The mesh, relative to the input file."))
  {
  }

  /// The contents tell the format, whatever the name.
  MeshDescription create() const override
  {
    const std::string start = decode_text(read_file_start(path, {path}, 65536));
    const char first = start[std::min(start.find_first_not_of(" \t\n"), start.size())];
    if (first != '$' && first != '*')
      throw InputError({path}, start.empty()
                                   ? "the file is empty"
                                   : "this is not a Gmsh mesh file, nor one of Abaqus. A Gmsh script can run any "
                                     "program, so it is only run under 'set Model = gmsh script'");
    return (first == '$' ? mesh_file::read_gmsh
                         : mesh_file::read_abaqus)(path, read_file(path, {path}, mesh_file::most_megabytes));
  }

private:
  std::string path;
};

HEAVISIDE_REGISTER_DEFAULT(MeshSource, MeshFile, "file",
                           "A mesh of Gmsh (2.2 or 4.1, ASCII or binary) or Abaqus, of hexahedra or of tetrahedra.");
} // namespace
