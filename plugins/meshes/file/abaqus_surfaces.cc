#include "abaqus_surfaces.h"

#include "abaqus_elements.h"

namespace heaviside::mesh_file
{
namespace
{
using Face = AbaqusSurfaces::Face;

Face sorted(Face face)
{
  std::sort(face.begin(), face.end());
  return face;
}
} // namespace

void AbaqusSurfaces::read(const Block &block, const std::string &instance)
{
  if (const std::string type = in_capitals(block.option("TYPE")); !type.empty() && type != "ELEMENT")
    return;
  const std::vector<Face> faces =
      block.options.count("COMBINE") > 0 ? combined_faces(block, instance) : listed_faces(block);
  cursor.spend(12. * faces.size());
  for (const std::string &name : assembly.names_of(block.option("NAME"), instance))
    named[name].insert(named[name].end(), faces.begin(), faces.end());
}

bool AbaqusSurfaces::is_scaffolding(const std::string &set) const
{
  return scaffolding.count(in_capitals(set.substr(set.rfind('.') + 1))) > 0;
}

std::vector<Face> AbaqusSurfaces::listed_faces(const Block &block)
{
  std::vector<Face> faces;
  for (const Block::Line &line : block.data)
  {
    const std::vector<std::string> fields = cursor.enter(line);
    const std::string side = fields.size() > 1 ? in_capitals(fields[1]) : "";
    const std::string set = in_capitals(fields[0]);
    if (set.size() > side.size() && set.substr(set.size() - side.size() - 1) == "_" + side)
      scaffolding.insert(set);
    for (const int index : sets.elements_named(fields[0]))
      if (const AbaqusSets::Element &element = sets.elements[index]; element.face)
        faces.push_back(*element.face);
      else if (element.cell >= 0 && !side.empty())
        faces.push_back(face_of(cells[element.cell].nodes, side));
      else if (element.cell >= 0)
        for (const Face &face : abaqus_faces(cells[element.cell].nodes))
          if (is_free(face))
            faces.push_back(face);
  }
  return faces;
}

std::vector<Face> AbaqusSurfaces::combined_faces(const Block &block, const std::string &instance)
{
  const std::string operation = in_capitals(block.option("COMBINE"));
  std::optional<std::set<Face>> result;
  for (const Block::Line &line : block.data)
    for (const std::string &name : cursor.enter(line))
    {
      std::string found = instance.empty() ? name : assembly.names_of(name, instance).back();
      // If there is only one instance, its surfaces are listed without "INSTANCE.".
      if (named.places.count(in_capitals(found)) == 0)
        found = name.substr(name.find('.') + 1);
      if (named.places.count(in_capitals(found)) == 0)
        cursor.refuse("the file defines no surface '" + Scanner::printable(name) + "' above this line");
      cursor.spend(12. * named[found].size());
      std::set<Face> operand;
      for (const Face &face : named[found])
        operand.insert(sorted(face));
      if (!result || (operation != "INTERSECTION" && operation != "DIFFERENCE"))
        (result ? *result : result.emplace()).merge(operand);
      else
        for (auto face = result->begin(); face != result->end();)
          face = (operand.count(*face) > 0) == (operation == "INTERSECTION") ? std::next(face) : result->erase(face);
    }
  // Sorting has put a triangle's -1 first, and reversing puts it last again.
  std::vector<Face> faces;
  for (const Face &face : result.value_or(std::set<Face>()))
    faces.push_back({face[3], face[2], face[1], face[0]});
  return faces;
}

Face AbaqusSurfaces::face_of(const std::vector<int> &nodes, const std::string &side) const
{
  const std::vector<Face> faces = abaqus_faces(nodes);
  if (side.size() != 2 || side[0] != 'S' || side[1] < '1' || side[1] > '0' + static_cast<int>(faces.size()))
    cursor.refuse("a surface must name a face of its cells, from S1 to S" + std::to_string(faces.size()) + ", not '" +
                  Scanner::printable(side) + "'");
  return faces[side[1] - '1'];
}

bool AbaqusSurfaces::is_free(const Face &face)
{
  for (; n_counted_cells < cells.size(); ++n_counted_cells)
    for (const Face &own : abaqus_faces(cells[n_counted_cells].nodes))
      ++cells_at_face[sorted(own)];
  return cells_at_face[sorted(face)] == 1;
}
} // namespace heaviside::mesh_file
