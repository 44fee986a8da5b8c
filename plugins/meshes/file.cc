#include "file/readers.h"
#include "programs.h"

#include <heaviside/base/files.h>

#include <boost/algorithm/string.hpp>

#include <cstring>
#include <sstream>

namespace
{
using namespace heaviside;

/// Recognises from the start of a file the formats that Gmsh must convert, and returns the extension by which Gmsh
/// knows them: "unv" for I-deas, "bdf" for Nastran, "mesh" for Medit. It is empty for any other file.
std::string foreign_format(const std::string &start)
{
  const auto begins = [&](const char *text)
  { return start.compare(std::min(start.find_first_not_of(" \t\n"), start.size()), std::strlen(text), text) == 0; };
  const auto has_line = [&](const std::string &text) { return ("\n" + start).find("\n" + text) != std::string::npos; };
  if (begins("$MeshFormat") || begins("*"))
    return "";
  if (begins("-1\n") || begins("-1 "))
    return "unv";
  if (has_line("GRID ") || has_line("GRID*") || has_line("GRID,") || has_line("BEGIN BULK"))
    return "bdf";
  return begins("MeshVersionFormatted") ? "mesh" : "";
}

/// Refuses a Nastran file with points in a local coordinate system, since Gmsh would take them to be in the basic one.
void refuse_coordinate_systems(const std::string &path, const std::string &text)
{
  std::istringstream lines(text);
  unsigned int number = 0;
  for (std::string line; ++number, std::getline(lines, line);)
    if (boost::istarts_with(line, "GRID") || boost::istarts_with(line, "GRDSET"))
    {
      // The coordinate system is the third field. Fields end at commas or tabs; otherwise they are 8 columns wide, or
      // 16 if the keyword has a star.
      std::vector<std::string> fields;
      boost::split(fields, line, boost::is_any_of(",\t"));
      const std::size_t width = line.find('*') < 8 ? 16 : 8;
      const std::string system =
          boost::trim_copy(fields.size() > 2 ? fields[2] : line.substr(std::min(8 + width, line.size()), width));
      if (system.find_first_not_of('0') != std::string::npos)
        throw InputError({path, number}, "this point is given in the coordinate system " + system +
                                             "; export the mesh with all points in the basic system");
    }
}

/// Has Gmsh convert a file to its own format. Gmsh gets a copy with the extension `format`, so that it takes nothing in
/// or beside the file for a script.
std::string convert(const std::string &path, const std::string &format)
{
  const std::string text = decode_text(read_file(path, {path}, mesh_file::most_megabytes));
  if (format == "bdf")
    refuse_coordinate_systems(path, text);
  return programs::on_first_rank({path},
                                 [&](const programs::Scratch &scratch)
                                 {
                                   scratch.write("given." + format, text);
                                   return programs::mesh_with_gmsh(scratch, scratch.path("given." + format));
                                 });
}

/// A mesh from a file. The readers in file/ take the formats of Gmsh and Abaqus; the program `gmsh` converts the
/// others.
class MeshFile : public MeshSource
{
public:
  explicit MeshFile(Parameters &parameters)
    : path(parameters.file("File name", "The mesh, relative to the input file."))
  {
  }

  /// Tells the format from the file's contents, whatever its name.
  MeshDescription create() const override
  {
    const std::string start = decode_text(read_file_start(path, {path}, 65536));
    if (const std::string format = foreign_format(start); !format.empty())
      return mesh_file::read_gmsh(path, convert(path, format));
    const char first = start[std::min(start.find_first_not_of(" \t\n"), start.size())];
    if (first != '$' && first != '*')
      throw InputError({path}, start.empty()
                                   ? "the file is empty"
                                   : "this is not a Gmsh mesh file, nor one of Abaqus, I-deas, Nastran or Medit. For a "
                                     "STEP, IGES or BREP file, set 'Model = cad'. A Gmsh script can run any "
                                     "program, so it is only run under 'set Model = gmsh script'");
    return (first == '$' ? mesh_file::read_gmsh
                         : mesh_file::read_abaqus)(path, read_file(path, {path}, mesh_file::most_megabytes));
  }

private:
  std::string path;
};

HEAVISIDE_REGISTER_DEFAULT(MeshSource, MeshFile, "file",
                           "A mesh of Gmsh (2.2 or 4.1, ASCII or binary), Abaqus, I-deas (UNV), Nastran or Medit.");
} // namespace
