#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside::mesh_file
{
/// Reads the formats 2.2 and 4.1, ASCII and binary. Physical volumes become regions, physical surfaces boundaries.
///
/// Gmsh's own library would run scripts that it finds in or beside a file, and deal.II's reader takes no curved cells.
MeshDescription read_gmsh(const std::string &path);
} // namespace heaviside::mesh_file
