#include "abaqus_assembly.h"

namespace heaviside::mesh_file
{
namespace
{
long count(const std::vector<Block> &blocks, const std::string &keyword)
{
  return std::count_if(blocks.begin(), blocks.end(), [&](const Block &block) { return block.keyword == keyword; });
}

/// Refuses the keywords that make, move or include nodes and elements. To pass over them would give another mesh.
void refuse_unsupported(const Block &block, const AbaqusCursor &cursor)
{
  const std::set<std::string> makers = {"*INCLUDE", "*NGEN", "*NFILL", "*NCOPY", "*NMAP", "*ELGEN", "*ELCOPY"};
  const bool is_mesh = block.keyword == "*NODE" || block.keyword == "*ELEMENT";
  if (makers.count(block.keyword) > 0 || (block.keyword == "*SYSTEM" && !block.data.empty()) ||
      (is_mesh && (block.options.count("INPUT") > 0 || in_capitals(block.option("SYSTEM")).find_first_of("CS") == 0)))
    cursor.refuse("this " + block.keyword +
                  " is not supported; write the mesh as one file that lists every node in x, y and z");
}
} // namespace

AbaqusAssembly::AbaqusAssembly(const std::vector<Block> &blocks, AbaqusCursor &cursor)
{
  Blocks *open = &outermost;
  for (const Block &block : blocks)
  {
    cursor.enter(block);
    refuse_unsupported(block, cursor);
    if (block.keyword == "*PART")
      open = &parts[in_capitals(block.option("NAME"))];
    else if (block.keyword == "*INSTANCE")
      open = &instances.emplace_back();
    open->push_back(&block);
    if (block.keyword == "*ENDPART" || block.keyword == "*ENDINSTANCE")
      open = &outermost;
  }
  if (open != &outermost || count(blocks, "*ASSEMBLY") != count(blocks, "*ENDASSEMBLY"))
    cursor.refuse("the file ends within a part, an instance or the assembly; is it truncated?");

  for (const Block *block : outermost)
    assembly_names.insert(in_capitals(block->option(block->keyword == "*SURFACE" ? "NAME"
                                                    : block->keyword == "*ELSET" ? "ELSET"
                                                                                 : "")));
  has_many_instances = (instances.empty() ? parts.size() : instances.size()) > 1;
}

AbaqusAssembly::Blocks AbaqusAssembly::blocks_of(const Blocks &instance, AbaqusCursor &cursor) const
{
  const Block &head = *instance[0];
  cursor.enter(head);
  const auto part = parts.find(in_capitals(head.option("PART")));
  if (part == parts.end())
    cursor.refuse("the file has no part '" + Scanner::printable(head.option("PART")) + "'");
  Blocks blocks = part->second;
  blocks.insert(blocks.end(), instance.begin(), instance.end());
  return blocks;
}

std::vector<std::string> AbaqusAssembly::names_of(const std::string &name, const std::string &instance) const
{
  if (!instance.empty() && assembly_names.count(in_capitals(name)) > 0)
    return {instance + "." + name};
  return has_many_instances && !instance.empty() ? std::vector{name, instance + "." + name} : std::vector{name};
}

void place_instance(const Block &head, AbaqusCursor &cursor, std::vector<Point> &nodes, std::size_t first_node)
{
  if (!head.data.empty() && cursor.enter(head.data[0]).size() > 3)
    cursor.refuse("an instance's first line must be its translation; write '0., 0., 0.' above the rotation");
  const Point shift = head.data.empty() ? Point{} : cursor.point(cursor.enter(head.data[0]), 0);
  const std::vector<std::string> turn =
      head.data.size() < 2 ? fields_of("0, 0, 0, 0, 0, 1") : cursor.enter(head.data[1]);
  const Point origin = cursor.point(turn, 0);
  Point axis = cursor.point(turn, 3);
  const double length = std::hypot(axis[0] - origin[0], axis[1] - origin[1], axis[2] - origin[2]);
  const double angle = cursor.point(turn, 6)[0] * constants::pi / 180;
  for (int d = 0; d < 3; ++d)
    axis[d] = angle == 0 ? 0 : (axis[d] - origin[d]) / length;
  // Rodrigues' formula turns each node about the unit vector `axis`.
  for (std::size_t node = first_node; node < nodes.size(); ++node)
  {
    Point &x = nodes[node];
    const Point r = {x[0] + shift[0] - origin[0], x[1] + shift[1] - origin[1], x[2] + shift[2] - origin[2]};
    const double along = axis[0] * r[0] + axis[1] * r[1] + axis[2] * r[2];
    for (int d = 0; d < 3; ++d)
      x[d] = origin[d] + std::cos(angle) * r[d] + (1 - std::cos(angle)) * along * axis[d] +
             std::sin(angle) * (axis[(d + 1) % 3] * r[(d + 2) % 3] - axis[(d + 2) % 3] * r[(d + 1) % 3]);
  }
}
} // namespace heaviside::mesh_file
