#include "size_field.h"

#include <algorithm>
#include <cmath>

namespace heaviside::mesher
{
namespace
{
constexpr int sources_a_leaf = 8;
}

SizeField::SizeField(std::vector<Source> given, double growth)
  : sources(std::move(given))
  , growth(growth)
{
  nodes.push_back(node_for(0, static_cast<int>(sources.size())));
  for (std::size_t index = 0; index < nodes.size(); ++index)
  {
    const Node node = nodes[index];
    if (node.end - node.begin <= sources_a_leaf)
      continue;
    const gp_XYZ sides = node.upper - node.lower;
    const int d = sides.X() >= std::max(sides.Y(), sides.Z()) ? 1 : (sides.Y() >= sides.Z() ? 2 : 3);
    const int middle = (node.begin + node.end) / 2;
    std::nth_element(sources.begin() + node.begin, sources.begin() + middle, sources.begin() + node.end,
                     [&](const Source &a, const Source &b) { return a.position.Coord(d) < b.position.Coord(d); });
    nodes[index].first_child = static_cast<int>(nodes.size());
    nodes.push_back(node_for(node.begin, middle));
    nodes.push_back(node_for(middle, node.end));
  }
}

SizeField::Node SizeField::node_for(int begin, int end) const
{
  Node node{begin, end, {HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}, HUGE_VAL};
  for (int index = begin; index < end; ++index)
  {
    node.least_size = std::min(node.least_size, sources[index].size);
    for (int d = 1; d <= 3; ++d)
    {
      node.lower.SetCoord(d, std::min(node.lower.Coord(d), sources[index].position.Coord(d)));
      node.upper.SetCoord(d, std::max(node.upper.Coord(d), sources[index].position.Coord(d)));
    }
  }
  return node;
}

double SizeField::bound(const Node &node, const gp_XYZ &position) const
{
  const gp_XYZ nearest(std::clamp(position.X(), node.lower.X(), node.upper.X()),
                       std::clamp(position.Y(), node.lower.Y(), node.upper.Y()),
                       std::clamp(position.Z(), node.lower.Z(), node.upper.Z()));
  return node.least_size + growth * (nearest - position).Modulus();
}

void SizeField::search(const Node &node, const gp_XYZ &position, double &size) const
{
  if (node.first_child == 0)
  {
    for (int index = node.begin; index < node.end; ++index)
      size = std::min(size, sources[index].size + growth * (sources[index].position - position).Modulus());
    return;
  }
  const auto with_bound = [&](int child) { return std::pair(bound(nodes[child], position), child); };
  const auto [better, worse] = std::minmax({with_bound(node.first_child), with_bound(node.first_child + 1)});
  for (const auto &[least, child] : {better, worse})
    if (least < size)
      search(nodes[child], position, size);
}

double SizeField::operator()(const gp_XYZ &position) const
{
  double size = HUGE_VAL;
  search(nodes[0], position, size);
  return size;
}
} // namespace heaviside::mesher
