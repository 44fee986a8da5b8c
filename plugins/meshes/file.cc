#include "file/gmsh_reader.h"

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

  MeshDescription create() const override { return mesh_file::read_gmsh(path); }

private:
  std::string path;
};

HEAVISIDE_REGISTER_DEFAULT(MeshSource, MeshFile, "file",
                           "A Gmsh mesh of format 2.2 or 4.1, ASCII or binary, of hexahedra with 8, 20 or 27 nodes.");
} // namespace
