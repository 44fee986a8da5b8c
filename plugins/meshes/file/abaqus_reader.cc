#include "abaqus_elements.h"
#include "abaqus_surfaces.h"
#include "cells.h"
#include "readers.h"

#include <heaviside/base/files.h>

#include <unordered_map>

namespace heaviside::mesh_file
{
namespace
{
/// Builds the mesh from the blocks of an Abaqus file, instance by instance. It reads the nodes and the elements itself,
/// and leaves the sets and the surfaces to their own classes.
class AbaqusReader
{
public:
  AbaqusReader(const std::string &path, std::size_t size, const std::vector<Block> &blocks)
    : cursor(path, size)
    , assembly(blocks, cursor)
    , sets(cursor, assembly)
    , surfaces(cursor, assembly, sets, mesh.cells)
  {
    mesh.file = path;
  }

  MeshDescription read()
  {
    // A part is read anew for each of its instances. In a file without instances, each part stands where it was drawn.
    for (const auto &[name, part] : assembly.parts)
      if (assembly.instances.empty())
        load(part, part[0]->option("NAME"));
    for (const Blocks &instance : assembly.instances)
    {
      const std::size_t first_node = mesh.nodes.size();
      load(assembly.blocks_of(instance, cursor), instance[0]->option("NAME"));
      place_instance(*instance[0], cursor, mesh.nodes, first_node);
    }
    load(assembly.outermost, "");
    return finish();
  }

private:
  using Blocks = AbaqusAssembly::Blocks;
  using Face = AbaqusSurfaces::Face;
  /// The index among the mesh's nodes, for each number that an instance gives to a node.
  using NodeNumbers = std::unordered_map<long, int>;

  /// Reads the blocks of one instance, kind by kind, since each kind refers to those before it.
  void load(const Blocks &blocks, const std::string &instance)
  {
    cursor.spend(20. * blocks.size());
    NodeNumbers &node_of_number = node_numbers[in_capitals(instance)];
    sets.enter_instance(instance);
    const auto for_each = [&](const char *keyword, const auto &read_block)
    {
      for (const Block *block : blocks)
        if (block->keyword == keyword)
          read_block(*block);
    };
    for_each("*NODE", [&](const Block &block) { read_nodes(block, node_of_number); });
    for_each("*ELEMENT", [&](const Block &block) { read_elements(block, node_of_number); });
    for_each("*ELSET", [&](const Block &block) { sets.read(block); });
    for_each("*SURFACE", [&](const Block &block) { surfaces.read(block, instance); });
  }

  void read_nodes(const Block &block, NodeNumbers &node_of_number)
  {
    for (const Block::Line &line : block.data)
    {
      const std::vector<std::string> fields = cursor.enter(line);
      if (!node_of_number.emplace(cursor.number<long>(fields[0]), mesh.nodes.size()).second)
        cursor.refuse("node " + fields[0] + " is defined twice");
      mesh.nodes.push_back(cursor.point(fields, 1));
    }
  }

  void read_elements(const Block &block, const NodeNumbers &node_of_number)
  {
    const std::optional<AbaqusType> known = AbaqusType::named(in_capitals(block.option("TYPE")));
    if (!known && block.data.empty())
      return;
    cursor.enter(block);
    if (!known)
      cursor.refuse(
          "the mesh has elements of type '" + Scanner::printable(block.option("TYPE")) +
          "'; Heaviside takes the solids C3D4, C3D5, C3D6, C3D8, C3D10, C3D15, C3D20 and C3D27, and their kin");
    const AbaqusType &type = *known;
    std::vector<int> added;
    for (auto line = block.data.begin(); line != block.data.end();)
    {
      const unsigned int first_line = line->number;
      std::vector<std::string> fields = cursor.enter(*line++);
      // The nodes of one element may go on over several lines.
      while (static_cast<int>(fields.size()) <= type.n_nodes && line != block.data.end())
        for (const std::string &field : cursor.enter(*line++))
          fields.push_back(field);
      if (static_cast<int>(fields.size()) <= type.n_nodes ||
          (type.dimension > 0 && static_cast<int>(fields.size()) > type.n_nodes + 1))
        cursor.refuse("an element does not have its " + std::to_string(type.n_nodes) +
                      " nodes; is the file truncated?");

      std::vector<int> nodes;
      for (int place = 1; place <= type.n_nodes; ++place)
        if (const auto node = node_of_number.find(cursor.number<long>(fields[place])); node != node_of_number.end())
          nodes.push_back(node->second);
        else
          cursor.refuse("an element names node " + fields[place] + ", which the file does not define");
      AbaqusSets::Element element;
      if (type.dimension == 2)
        element.face = {nodes[0], nodes[1], nodes[2], type.n_nodes == 3 || type.n_nodes == 6 ? -1 : nodes[3]};
      else if (type.dimension == 3)
      {
        element.cell = static_cast<int>(mesh.cells.size());
        mesh.cells.push_back({nodes, first_line});
      }
      added.push_back(sets.add_element(fields[0], element));
    }
    sets.add_to_set(block.option("ELSET"), added);
  }

  /// Makes a region of the cells of each set, and a boundary of its faces unless a surface has that name. Then puts the
  /// cells' nodes into the order of a MeshDescription.
  MeshDescription finish()
  {
    NamedGroups<int> regions;
    NamedGroups<Face> &boundaries = surfaces.named;
    for (const auto &set : sets.named.list)
    {
      std::vector<int> cells;
      std::vector<Face> faces;
      for (const int index : set.members)
        if (const AbaqusSets::Element &element = sets.elements[index]; element.face)
          faces.push_back(*element.face);
        else if (element.cell >= 0)
          cells.push_back(element.cell);
      if (!cells.empty() && !surfaces.is_scaffolding(set.name))
        regions[set.name] = cells;
      if (!faces.empty() && boundaries[set.name].empty())
        boundaries[set.name] = faces;
    }
    mesh.regions = regions.numbered("EB");
    mesh.boundaries = boundaries.numbered("SS");
    require_cells(mesh);
    LatticeOrder order;
    for (MeshDescription::Cell &cell : mesh.cells)
      cell.nodes = order.of(cell.nodes, abaqus_lattice(cell.nodes.size()), mesh.nodes);
    return std::move(mesh);
  }

  MeshDescription mesh;
  AbaqusCursor cursor;
  const AbaqusAssembly assembly;
  AbaqusSets sets;
  AbaqusSurfaces surfaces;
  /// The nodes' numbers in each instance, by its name in capitals.
  std::map<std::string, NodeNumbers> node_numbers;
};
} // namespace

MeshDescription read_abaqus(const std::string &path, std::string bytes)
{
  const std::string text = decode_text(std::move(bytes));
  const std::vector<Block> blocks = split_into_blocks(text);
  return AbaqusReader(path, text.size(), blocks).read();
}
} // namespace heaviside::mesh_file
