

#include "cells.h"
#include "gmsh_elements.h"
#include "readers.h"
#include "scanner.h"
#include <heaviside/base/files.h>

#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <unordered_map>

namespace heaviside::mesh_file
{
namespace
{
/// Format 4.1 writes counts and tags as size_t, format 2.2 as int.
using Size = std::uint64_t;

/// Reads a .msh file section by section. Functions that end in _2 read format 2.2, and those that end in _4 format 4.1.
///
/// Gmsh calls the points, curves, surfaces and volumes of its geometry *elementary* entities, and the user's named sets
/// of them *physical* groups. A *tag* is the number that the file gives to a node, an entity or a group.
class GmshReader
{
public:
  GmshReader(const std::string &path, std::string contents)
    : allowance(contents.size())
    , in(path, std::move(contents))
  {
    mesh.file = path;
  }

  MeshDescription read()
  {
    while (!in.is_at_end())
      read_section();
    require_cells(mesh);
    // In a file without physical volumes, each elementary volume becomes a region with its tag for a number. Region 0
    // stands for the cells in no physical group, which then are all.
    if (physical.regions.empty() && !elementary.regions.empty())
    {
      for (auto &[number, region] : elementary.regions)
        mesh.regions.push_back({number, "", std::move(region)});
      mesh.regions.push_back({0, "", std::vector<int>(mesh.cells.size())});
      std::iota(mesh.regions.back().members.begin(), mesh.regions.back().members.end(), 0);
    }
    else
      for (auto &[number, region] : physical.regions)
        mesh.regions.push_back({number, names[{3, number}], std::move(region)});
    const bool has_surfaces = !physical.boundaries.empty();
    for (auto &[number, boundary] : (has_surfaces ? physical : elementary).boundaries)
      mesh.boundaries.push_back({number, has_surfaces ? names[{2, number}] : "", std::move(boundary)});
    return std::move(mesh);
  }

private:
  void read_section()
  {
    in.is_binary = false;
    const std::string name(in.word());
    if (name[0] != '$' || (version == 0 && name != "$MeshFormat" && name != "$Comments"))
      in.refuse("this is not a Gmsh mesh file: expected a section such as $MeshFormat, not '" +
                Scanner::printable(name) + "'");
    in.rest_of_line();
    const std::string end = "$End" + name.substr(1);

    if (name == "$MeshFormat")
      read_format();
    else if (name == "$PhysicalNames")
      read_names();
    else if (name == "$Entities" && version == 4)
      read_entities();
    else if (name == "$Nodes")
      version == 2 ? read_nodes_2() : read_nodes_4();
    else if (name == "$ParametricNodes" && version == 2)
      read_parametric_nodes_2();
    else if (name == "$Elements")
      version == 2 ? read_elements_2() : read_elements_4();
    else if (name == "$PartitionedEntities")
      in.refuse("the mesh is partitioned; save it whole, since Heaviside partitions it itself");
    else
      return in.skip_past(end);
    if (const std::string_view word = in.word(); word != end)
      in.refuse("expected " + end + ", not '" + Scanner::printable(word) +
                "'; is a count wrong, or the file truncated?");
  }

  void read_format()
  {
    const std::string_view format = in.word();
    if (format != "4.1" && format[0] != '2')
      in.refuse("Gmsh format " + Scanner::printable(format) + " is not supported; save the mesh in format 4.1 or 2.2");
    version = format[0] - '0';
    is_binary = in.text_number<int>() != 0;
    const int data_size = in.text_number<int>();
    in.rest_of_line();
    in.is_binary = is_binary;
    if (is_binary && (data_size != 8 || in.number<int>() != 1))
      in.refuse("this binary mesh comes from another kind of processor; save it as ASCII");
  }

  /// The number of a physical group is its tag without the sign, which only gives an orientation.
  static int group_number(int tag) { return std::abs(std::max(tag, -std::numeric_limits<int>::max())); }

  void read_names()
  {
    for (auto count = in.text_number<Size>(); count > 0; --count)
    {
      const int dimension = in.text_number<int>();
      const int number = group_number(in.text_number<int>());
      const std::string_view quoted = in.rest_of_line();
      names[{dimension, number}] = decode_text(
          std::string(quoted.size() > 1 && quoted[0] == '"' ? quoted.substr(1, quoted.size() - 2) : quoted));
    }
  }

  std::vector<int> read_integers(Size count)
  {
    std::vector<int> values;
    for (; count > 0; --count)
      values.push_back(in.number<int>());
    return values;
  }

  void skip_numbers(int count)
  {
    for (; count > 0; --count)
      in.number<double>();
  }

  void read_entities()
  {
    in.is_binary = is_binary;
    const std::array<Size, 4> counts = {in.number<Size>(), in.number<Size>(), in.number<Size>(), in.number<Size>()};
    for (int dimension = 0; dimension < 4; ++dimension)
      for (Size entity = 0; entity < counts[dimension]; ++entity)
      {
        const int tag = in.number<int>();
        skip_numbers(dimension == 0 ? 3 : 6); // its bounding box
        groups_of_entity[{dimension, tag}] = read_integers(in.number<Size>());
        if (dimension > 0)
          read_integers(in.number<Size>()); // its boundary
      }
  }

  void read_node(Size tag)
  {
    const Point position = {in.number<double>(), in.number<double>(), in.number<double>()};
    if (!std::isfinite(position[0] + position[1] + position[2]))
      in.refuse("node " + std::to_string(tag) + " has a coordinate that is not finite");
    if (!node_of_tag.emplace(tag, mesh.nodes.size()).second)
      in.refuse("node " + std::to_string(tag) + " is defined twice");
    mesh.nodes.push_back(position);
  }

  /// Format 2.2 gives its counts as text, even in a binary file.
  Size read_count_2()
  {
    const auto count = in.text_number<Size>();
    in.rest_of_line();
    in.is_binary = is_binary;
    return count;
  }

  /// Reads the four numbers that begin a section of format 4.1, and returns the first: the number of blocks.
  Size read_block_count_4()
  {
    in.is_binary = is_binary;
    return std::array<Size, 4>{in.number<Size>(), in.number<Size>(), in.number<Size>(), in.number<Size>()}[0];
  }

  void read_nodes_2()
  {
    for (Size count = read_count_2(); count > 0; --count)
      read_node(in.number<int>());
  }

  void read_parametric_nodes_2()
  {
    for (Size count = read_count_2(); count > 0; --count)
    {
      read_node(in.number<int>());
      const int dimension = read_integers(2)[0]; // the entity's tag follows its dimension
      skip_numbers(dimension == 3 ? 0 : dimension);
    }
  }

  void read_nodes_4()
  {
    for (Size n_blocks = read_block_count_4(); n_blocks > 0; --n_blocks)
    {
      const std::vector<int> header = read_integers(3); // dimension, entity, whether parametric coordinates follow
      std::vector<Size> tags;
      for (auto count = in.number<Size>(); count > 0; --count)
        tags.push_back(in.number<Size>());
      for (const Size tag : tags)
      {
        read_node(tag);
        skip_numbers(header[2] != 0 ? header[0] : 0);
      }
    }
  }

  void read_elements_2()
  {
    for (Size count = read_count_2(); count > 0;)
    {
      // A binary file has blocks, each with a header of type, count and number of tags.
      const std::vector<int> header = is_binary ? read_integers(3) : std::vector<int>{0, 1, 0};
      if (header[1] < 1 || static_cast<Size>(header[1]) > count)
        in.refuse("a block of elements has an impossible size");
      for (int element = 0; element < header[1]; ++element, --count)
      {
        in.number<int>();
        const int type = is_binary ? header[0] : in.number<int>();
        std::vector<int> tags = read_integers(is_binary ? header[2] : in.number<int>());
        tags.resize(2, 0); // the physical group and the entity
        read_element(type, tags[0] == 0 ? std::vector<int>() : std::vector{tags[0]}, tags[1]);
      }
    }
  }

  void read_elements_4()
  {
    for (Size n_blocks = read_block_count_4(); n_blocks > 0; --n_blocks)
    {
      const std::vector<int> header = read_integers(3); // dimension, entity, type
      for (auto count = in.number<Size>(); count > 0; --count)
      {
        in.number<Size>();
        read_element(header[2], groups_of_entity[{header[0], header[1]}], header[1]);
      }
    }
  }

  void read_element(int type_number, const std::vector<int> &groups, int entity)
  {
    const auto known = gmsh_types().find(type_number);
    if (known == gmsh_types().end())
      in.refuse("the mesh has elements of Gmsh type " + std::to_string(type_number) +
                "; Heaviside takes cells up to the third order, which must then have all their nodes. Convert the mesh "
                "with 'gmsh FILE -3 -order 2 -o new.msh', or set 'Mesh.ElementOrder = 2;' in its script");
    const GmshType &type = known->second;
    allowance.spend(4. * groups.size(), in.location());
    std::vector<int> nodes(type.n_nodes);
    for (int &node : nodes)
    {
      const Size tag = version == 2 ? in.number<int>() : in.number<Size>();
      const auto found = node_of_tag.find(tag);
      if (found == node_of_tag.end())
        in.refuse("an element names node " + std::to_string(tag) + ", which the file does not define");
      node = found->second;
    }

    if (type.dimension == 2)
    {
      const bool is_triangle = type.n_nodes == 3 || type.n_nodes == 6 || type.n_nodes == 10;
      const std::array<int, 4> face = {nodes[0], nodes[1], nodes[2], is_triangle ? -1 : nodes[3]};
      for (const int group : groups)
        physical.boundaries[group_number(group)].push_back(face);
      if (entity > 0)
        elementary.boundaries[entity].push_back(face);
    }
    else if (type.dimension == 3)
      add_cell(nodes, type.lattice, groups, entity);
  }

  void add_cell(const std::vector<int> &nodes, const char *lattice, const std::vector<int> &groups, int entity)
  {
    // Format 2.2 repeats a cell for each group that it belongs to. An earlier copy is looked up by its lowest nodes.
    std::array<int, 8> lowest{};
    std::partial_sort_copy(nodes.begin(), nodes.end(), lowest.begin(), lowest.end());
    std::vector<int> &alike = cells_with_lowest_nodes[lowest];
    const std::vector<int> ordered = order.of(nodes, lattice, mesh.nodes);
    const auto same =
        std::find_if(alike.begin(), alike.end(),
                     [&](int cell)
                     {
                       return std::is_permutation(ordered.begin(), ordered.end(), mesh.cells[cell].nodes.begin(),
                                                  mesh.cells[cell].nodes.end());
                     });
    const int cell = same != alike.end() ? *same : alike.emplace_back(mesh.cells.size());
    if (cell == static_cast<int>(mesh.cells.size()))
      mesh.cells.push_back({ordered, in.location().line});
    for (const int group : groups)
      physical.regions[group_number(group)].push_back(cell);
    if (entity > 0)
      elementary.regions[entity].push_back(cell);
  }

  Allowance allowance;
  Scanner in;
  int version = 0;
  bool is_binary = false;
  MeshDescription mesh;
  /// The names of the physical groups, by dimension and number, and the physical groups of each entity, by dimension
  /// and tag.
  std::map<std::pair<int, int>, std::string> names;
  std::map<std::pair<int, int>, std::vector<int>> groups_of_entity;
  std::unordered_map<Size, int> node_of_tag;
  LatticeOrder order;
  std::map<std::array<int, 8>, std::vector<int>> cells_with_lowest_nodes;
  struct Groups
  {
    std::map<int, std::vector<int>> regions;
    std::map<int, std::vector<std::array<int, 4>>> boundaries;
  };
  Groups physical;
  Groups elementary;
};
} // namespace

MeshDescription read_gmsh(const std::string &path, std::string bytes)
{
  // A binary file has the integer 1 below its format, in the byte order of its processor.
  const bool is_binary = bytes.substr(0, 4096).find(std::string_view("\n\1\0\0\0\n", 6)) != std::string::npos;
  return GmshReader(path, is_binary ? std::move(bytes) : decode_text(std::move(bytes))).read();
}
} // namespace heaviside::mesh_file
