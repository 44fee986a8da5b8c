#include "abaqus_blocks.h"
#include "abaqus_elements.h"
#include "cells.h"
#include "readers.h"
#include "scanner.h"

#include <heaviside/base/files.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <unordered_map>

namespace heaviside::mesh_file
{
namespace
{
/// Groups by their names in capitals, in the order in which they appear.
template <typename Member>
struct Groups
{
  std::vector<Member> &operator[](const std::string &name)
  {
    const auto [entry, is_new] = places.emplace(in_capitals(name), list.size());
    if (is_new)
      list.push_back({static_cast<int>(list.size()) + 1, name});
    return list[entry->second].members;
  }

  /// Cubit names its blocks and side sets by their numbers, as EB1 and SS100.
  std::vector<MeshDescription::Group<Member>> numbered(const std::string &stem) const
  {
    auto result = list;
    for (auto &group : result)
      if (const char *end = group.name.data() + group.name.size();
          group.name.rfind(stem, 0) != 0 ||
          std::from_chars(group.name.data() + stem.size(), end, group.number).ptr != end)
        return list;
    return result;
  }

  std::map<std::string, std::size_t> places;
  std::vector<MeshDescription::Group<Member>> list;
};

class AbaqusReader
{
public:
  AbaqusReader(const std::string &path, std::size_t size)
    : here{path}
    , allowance(size)
  {
    mesh.file = path;
  }

  MeshDescription read(const std::vector<Block> &blocks)
  {
    // A part is read anew for each of its instances. Without any instance, each stands where it was drawn.
    std::map<std::string, Blocks> parts;
    std::vector<Blocks> instances;
    Blocks outermost;
    Blocks *open = &outermost;
    for (const Block &block : blocks)
    {
      here.line = block.line;
      refuse_unsupported(block);
      if (block.keyword == "*PART")
        open = &parts[in_capitals(block.option("NAME"))];
      else if (block.keyword == "*INSTANCE")
        open = &instances.emplace_back();
      open->push_back(&block);
      if (block.keyword == "*ENDPART" || block.keyword == "*ENDINSTANCE")
        open = &outermost;
    }
    if (open != &outermost || count(blocks, "*ASSEMBLY") != count(blocks, "*ENDASSEMBLY"))
      refuse("the file ends within a part, an instance or the assembly; is it truncated?");

    for (const Block *block : outermost)
      assembly_names.insert(in_capitals(block->option(block->keyword == "*SURFACE" ? "NAME"
                                                      : block->keyword == "*ELSET" ? "ELSET"
                                                                                   : "")));
    has_many_instances = (instances.empty() ? parts.size() : instances.size()) > 1;
    for (const auto &[name, part] : parts)
      if (instances.empty())
        load(part, part[0]->option("NAME"));
    for (const Blocks &instance : instances)
      instantiate(instance, parts);
    load(outermost, "");
    return finish();
  }

private:
  using Blocks = std::vector<const Block *>;
  using Face = std::array<int, 4>;

  struct Element
  {
    /// -1 unless it is one of the mesh's cells.
    int cell = -1;
    std::optional<Face> face;
  };

  /// Numbers and names count within an instance.
  struct Scope
  {
    std::unordered_map<long, int> nodes;
    std::map<long, int> elements;
    std::map<std::string, std::vector<int>> sets;
  };

  [[noreturn]] void refuse(const std::string &reason) const { throw InputError(here, reason); }

  static long count(const std::vector<Block> &blocks, const std::string &keyword)
  {
    return std::count_if(blocks.begin(), blocks.end(), [&](const Block &block) { return block.keyword == keyword; });
  }

  /// To pass over these would give another mesh.
  void refuse_unsupported(const Block &block) const
  {
    const std::set<std::string> makers = {"*INCLUDE", "*NGEN", "*NFILL", "*NCOPY", "*NMAP", "*ELGEN", "*ELCOPY"};
    const bool is_mesh = block.keyword == "*NODE" || block.keyword == "*ELEMENT";
    if (makers.count(block.keyword) > 0 || (block.keyword == "*SYSTEM" && !block.data.empty()) ||
        (is_mesh && (block.options.count("INPUT") > 0 || in_capitals(block.option("SYSTEM")).find_first_of("CS") == 0)))
      refuse("this " + block.keyword +
             " is not supported; write the mesh as one file that lists every node in x, y and z");
  }

  template <typename Number>
  Number number(std::string field) const
  {
    std::replace_if(
        field.begin(), field.end(), [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
    Number value{};
    const char *end = field.data() + field.size();
    const auto result = std::from_chars(field.data() + (field[0] == '+' ? 1 : 0), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
      refuse("expected a number, not '" + Scanner::printable(field) + "'");
    return value;
  }

  std::vector<std::string> enter(const Block::Line &line)
  {
    here.line = line.number;
    allowance.spend(static_cast<double>(line.text.size()) / 2 + 4, here);
    return fields_of(line.text);
  }

  /// Missing coordinates are zero.
  Point point(const std::vector<std::string> &fields, std::size_t first) const
  {
    Point result{};
    for (std::size_t d = 0; d < 3 && first + d < fields.size(); ++d)
      result[d] = fields[first + d].empty() ? 0 : number<double>(fields[first + d]);
    return result;
  }

  void instantiate(const Blocks &instance, const std::map<std::string, Blocks> &parts)
  {
    const Block &head = *instance[0];
    here.line = head.line;
    const auto part = parts.find(in_capitals(head.option("PART")));
    if (part == parts.end())
      refuse("the file has no part '" + Scanner::printable(head.option("PART")) + "'");
    Blocks blocks = part->second;
    blocks.insert(blocks.end(), instance.begin(), instance.end());
    const std::size_t first_node = mesh.nodes.size();
    load(blocks, head.option("NAME"));

    // A translation, and then a rotation about the line through two points, in degrees.
    if (!head.data.empty() && enter(head.data[0]).size() > 3)
      refuse("an instance's first line must be its translation; write '0., 0., 0.' above the rotation");
    const Point shift = head.data.empty() ? Point{} : point(enter(head.data[0]), 0);
    const std::vector<std::string> turn = head.data.size() < 2 ? fields_of("0, 0, 0, 0, 0, 1") : enter(head.data[1]);
    const Point origin = point(turn, 0);
    Point axis = point(turn, 3);
    const double length = std::hypot(axis[0] - origin[0], axis[1] - origin[1], axis[2] - origin[2]);
    const double angle = point(turn, 6)[0] * constants::pi / 180;
    for (int d = 0; d < 3; ++d)
      axis[d] = angle == 0 ? 0 : (axis[d] - origin[d]) / length;
    for (std::size_t node = first_node; node < mesh.nodes.size(); ++node)
    {
      Point &x = mesh.nodes[node];
      const Point r = {x[0] + shift[0] - origin[0], x[1] + shift[1] - origin[1], x[2] + shift[2] - origin[2]};
      const double along = axis[0] * r[0] + axis[1] * r[1] + axis[2] * r[2];
      for (int d = 0; d < 3; ++d)
        x[d] = origin[d] + std::cos(angle) * r[d] + (1 - std::cos(angle)) * along * axis[d] +
               std::sin(angle) * (axis[(d + 1) % 3] * r[(d + 2) % 3] - axis[(d + 2) % 3] * r[(d + 1) % 3]);
    }
  }

  void load(const Blocks &blocks, const std::string &instance)
  {
    allowance.spend(20. * blocks.size(), here);
    Scope &scope = scopes[in_capitals(instance)];
    for (const auto &[keyword, read] : {std::pair("*NODE", &AbaqusReader::read_nodes),
                                        {"*ELEMENT", &AbaqusReader::read_elements},
                                        {"*ELSET", &AbaqusReader::read_set},
                                        {"*SURFACE", &AbaqusReader::read_surface}})
      for (const Block *block : blocks)
        if (block->keyword == keyword)
          (this->*read)(*block, scope, instance);
  }

  void read_nodes(const Block &block, Scope &scope, const std::string & /*instance*/)
  {
    for (const Block::Line &line : block.data)
    {
      const std::vector<std::string> fields = enter(line);
      if (!scope.nodes.emplace(number<long>(fields[0]), mesh.nodes.size()).second)
        refuse("node " + fields[0] + " is defined twice");
      mesh.nodes.push_back(point(fields, 1));
    }
  }

  void read_elements(const Block &block, Scope &scope, const std::string &instance)
  {
    const std::optional<AbaqusType> known = AbaqusType::named(in_capitals(block.option("TYPE")));
    if (!known && block.data.empty())
      return;
    here.line = block.line;
    if (!known)
      refuse("the mesh has elements of type '" + Scanner::printable(block.option("TYPE")) +
             "'; Heaviside takes the solids C3D4, C3D5, C3D6, C3D8, C3D10, C3D15, C3D20 and C3D27, and their kin");
    const AbaqusType &type = *known;
    std::vector<int> added;
    for (auto line = block.data.begin(); line != block.data.end();)
    {
      const unsigned int first_line = line->number;
      std::vector<std::string> fields = enter(*line++);
      while (static_cast<int>(fields.size()) <= type.n_nodes && line != block.data.end())
        for (const std::string &field : enter(*line++))
          fields.push_back(field);
      if (static_cast<int>(fields.size()) <= type.n_nodes ||
          (type.dimension > 0 && static_cast<int>(fields.size()) > type.n_nodes + 1))
        refuse("an element does not have its " + std::to_string(type.n_nodes) + " nodes; is the file truncated?");

      std::vector<int> nodes;
      for (int place = 1; place <= type.n_nodes; ++place)
        if (const auto node = scope.nodes.find(number<long>(fields[place])); node != scope.nodes.end())
          nodes.push_back(node->second);
        else
          refuse("an element names node " + fields[place] + ", which the file does not define");
      if (!scope.elements.emplace(number<long>(fields[0]), added.emplace_back(elements.size())).second)
        refuse("element " + fields[0] + " is defined twice");

      Element &element = elements.emplace_back();
      if (type.dimension == 2)
        element.face = {nodes[0], nodes[1], nodes[2], type.n_nodes == 3 || type.n_nodes == 6 ? -1 : nodes[3]};
      else if (type.dimension == 3)
      {
        element.cell = static_cast<int>(mesh.cells.size());
        mesh.cells.push_back({nodes, first_line});
      }
    }
    add_to_set(block.option("ELSET"), added, scope, instance);
  }

  /// The elements of a field that is a number or a set's name, either of which may follow 'INSTANCE.'.
  std::vector<int> elements_named(const std::string &field, const Scope &scope)
  {
    if (const auto set = scope.sets.find(in_capitals(field)); set != scope.sets.end())
    {
      allowance.spend(static_cast<double>(set->second.size()), here);
      return set->second;
    }
    if (const std::size_t dot = field.rfind('.'); dot != std::string::npos)
      if (const auto other = scopes.find(in_capitals(field.substr(0, dot))); other != scopes.end())
        return elements_named(field.substr(dot + 1), other->second);
    const bool is_number = !field.empty() && field.find_first_not_of("0123456789") == std::string::npos;
    const auto element = is_number ? scope.elements.find(number<long>(field)) : scope.elements.end();
    if (element == scope.elements.end())
      refuse("the file defines no element or set '" + Scanner::printable(field) + "'");
    return {element->second};
  }

  void read_set(const Block &block, Scope &scope, const std::string &instance)
  {
    const Scope &source = block.options.count("INSTANCE") > 0 ? scopes[in_capitals(block.option("INSTANCE"))] : scope;
    std::vector<int> added;
    for (const Block::Line &line : block.data)
      if (const std::vector<std::string> fields = enter(line); block.options.count("GENERATE") == 0)
        for (const std::string &field : fields)
          for (const int element : elements_named(field, source))
            added.push_back(element);
      else
      {
        const long first = number<long>(fields[0]);
        const long last = number<long>(fields.size() > 1 ? fields[1] : "");
        const long step = fields.size() > 2 ? number<long>(fields[2]) : 1;
        if (first < 0 || step < 1)
          refuse("a generated set must count upwards from a positive number");
        for (auto one = source.elements.lower_bound(first); one != source.elements.end() && one->first <= last; ++one)
        {
          allowance.spend(1, here);
          if ((one->first - first) % step == 0)
            added.push_back(one->second);
        }
      }
    add_to_set(block.option("ELSET"), added, scope, instance);
  }

  /// A name stands for the assembly's own set, or else for those of all instances together; 'INSTANCE.name' for one's.
  std::vector<std::string> names_of(const std::string &name, const std::string &instance) const
  {
    if (!instance.empty() && assembly_names.count(in_capitals(name)) > 0)
      return {instance + "." + name};
    return has_many_instances && !instance.empty() ? std::vector{name, instance + "." + name} : std::vector{name};
  }

  void add_to_set(const std::string &name, const std::vector<int> &added, Scope &scope, const std::string &instance)
  {
    if (name.empty())
      return;
    allowance.spend(3. * added.size(), here);
    std::vector<int> &own = scope.sets[in_capitals(name)];
    own.insert(own.end(), added.begin(), added.end());
    for (const std::string &one : names_of(name, instance))
      sets[one].insert(sets[one].end(), added.begin(), added.end());
  }

  void read_surface(const Block &block, Scope &scope, const std::string &instance)
  {
    if (const std::string type = in_capitals(block.option("TYPE")); !type.empty() && type != "ELEMENT")
      return;
    const std::vector<Face> faces =
        block.options.count("COMBINE") > 0 ? combined_faces(block, instance) : listed_faces(block, scope);
    allowance.spend(12. * faces.size(), here);
    for (const std::string &name : names_of(block.option("NAME"), instance))
      surfaces[name].insert(surfaces[name].end(), faces.begin(), faces.end());
  }

  std::vector<Face> listed_faces(const Block &block, const Scope &scope)
  {
    std::vector<Face> faces;
    for (const Block::Line &line : block.data)
    {
      const std::vector<std::string> fields = enter(line);
      const std::string side = fields.size() > 1 ? in_capitals(fields[1]) : "";
      const std::string set = in_capitals(fields[0]);
      if (set.size() > side.size() && set.substr(set.size() - side.size() - 1) == "_" + side)
        scaffolding.insert(set);
      for (const int index : elements_named(fields[0], scope))
        if (const Element &element = elements[index]; element.face)
          faces.push_back(*element.face);
        else if (element.cell >= 0 && !side.empty())
          faces.push_back(face_of(mesh.cells[element.cell].nodes, side));
        else if (element.cell >= 0)
          for (const Face &face : abaqus_faces(mesh.cells[element.cell].nodes))
            if (is_free(face))
              faces.push_back(face);
    }
    return faces;
  }

  static Face sorted(Face face)
  {
    std::sort(face.begin(), face.end());
    return face;
  }

  /// Whether one cell alone has the face. Without a label, a surface takes these.
  bool is_free(const Face &face)
  {
    for (; n_counted_cells < mesh.cells.size(); ++n_counted_cells)
      for (const Face &own : abaqus_faces(mesh.cells[n_counted_cells].nodes))
        ++cells_at_face[sorted(own)];
    return cells_at_face[sorted(face)] == 1;
  }

  /// The union, the intersection or the difference of earlier surfaces.
  std::vector<Face> combined_faces(const Block &block, const std::string &instance)
  {
    const std::string operation = in_capitals(block.option("COMBINE"));
    std::optional<std::set<Face>> result;
    for (const Block::Line &line : block.data)
      for (const std::string &name : enter(line))
      {
        std::string found = instance.empty() ? name : names_of(name, instance).back();
        if (surfaces.places.count(in_capitals(found)) == 0)
          found = name.substr(name.find('.') + 1); // of the only instance
        if (surfaces.places.count(in_capitals(found)) == 0)
          refuse("the file defines no surface '" + Scanner::printable(name) + "' above this line");
        allowance.spend(12. * surfaces[found].size(), here);
        std::set<Face> operand;
        for (const Face &face : surfaces[found])
          operand.insert(sorted(face));
        if (!result || (operation != "INTERSECTION" && operation != "DIFFERENCE"))
          (result ? *result : result.emplace()).merge(operand);
        else
          for (auto face = result->begin(); face != result->end();)
            face = (operand.count(*face) > 0) == (operation == "INTERSECTION") ? std::next(face) : result->erase(face);
      }
    // A triangle's -1 goes last.
    std::vector<Face> faces;
    for (const Face &face : result.value_or(std::set<Face>()))
      faces.push_back({face[3], face[2], face[1], face[0]});
    return faces;
  }

  Face face_of(const std::vector<int> &nodes, const std::string &side) const
  {
    const std::vector<Face> faces = abaqus_faces(nodes);
    if (side.size() != 2 || side[0] != 'S' || side[1] < '1' || side[1] > '0' + static_cast<int>(faces.size()))
      refuse("a surface must name a face of its cells, from S1 to S" + std::to_string(faces.size()) + ", not '" +
             Scanner::printable(side) + "'");
    return faces[side[1] - '1'];
  }

  MeshDescription finish()
  {
    Groups<int> regions;
    for (const auto &set : sets.list)
    {
      std::vector<int> cells;
      std::vector<Face> faces;
      for (const int index : set.members)
        if (elements[index].face)
          faces.push_back(*elements[index].face);
        else if (elements[index].cell >= 0)
          cells.push_back(elements[index].cell);
      if (!cells.empty() && scaffolding.count(in_capitals(set.name.substr(set.name.rfind('.') + 1))) == 0)
        regions[set.name] = cells;
      if (!faces.empty() && surfaces[set.name].empty())
        surfaces[set.name] = faces;
    }
    mesh.regions = regions.numbered("EB");
    mesh.boundaries = surfaces.numbered("SS");
    require_cells(mesh);
    LatticeOrder order;
    for (MeshDescription::Cell &cell : mesh.cells)
      cell.nodes = order.of(cell.nodes, abaqus_lattice(cell.nodes.size()), mesh.nodes);
    return std::move(mesh);
  }

  Location here;
  Allowance allowance;
  MeshDescription mesh;
  std::vector<Element> elements;
  std::map<std::string, Scope> scopes;
  bool has_many_instances = false;
  std::set<std::string> assembly_names;
  Groups<int> sets;
  Groups<Face> surfaces;
  /// Of the first so many cells.
  std::map<Face, int> cells_at_face;
  std::size_t n_counted_cells = 0;
  /// Sets such as SS1_S3, which only list the cells under a surface.
  std::set<std::string> scaffolding;
};
} // namespace

MeshDescription read_abaqus(const std::string &path, std::string bytes)
{
  const std::string text = decode_text(std::move(bytes));
  return AbaqusReader(path, text.size()).read(split_into_blocks(text));
}
} // namespace heaviside::mesh_file
