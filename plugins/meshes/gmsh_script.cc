#include "file/readers.h"
#include "programs.h"

namespace
{
using namespace heaviside;

/// The mesh that the program `gmsh` makes of a .geo script. It is a plugin apart from `file` because a script can run
/// any program, so the user must ask for it by name.
class GmshScript : public MeshSource
{
public:
  explicit GmshScript(Parameters &parameters)
    : path(parameters.file("File name", "The .geo file, relative to the input file."))
  {
  }

  MeshDescription create() const override
  {
    return mesh_file::read_gmsh(path, programs::on_first_rank({path}, [&](const programs::Scratch &scratch)
                                                              { return programs::mesh_with_gmsh(scratch, path); }));
  }

private:
  std::string path;
};

HEAVISIDE_REGISTER(MeshSource, GmshScript, "gmsh script",
                   "Has Gmsh mesh a .geo file. A script can run any program, so use only those that you trust.");
} // namespace
