#include "hexahedra.h"

#include <algorithm>

namespace heaviside::mesh_file
{
namespace
{
/// For each of Gmsh's nodes, i + 3 j + 9 k: the corners, the edges, the faces, the centre.
constexpr std::array<int, 27> places = {0,  2,  8,  6,  18, 20, 26, 24, 1,  3,  9,  5,  11, 7,
                                        17, 15, 19, 21, 23, 25, 4,  10, 12, 14, 16, 22, 13};

/// The serendipity map at the centre of a face or of the cell: a weighted sum of its corners and edge nodes.
Point serendipity_point(int place, const std::vector<int> &nodes, const std::vector<Point> &positions)
{
  const bool is_centre = place == 13;
  Point sum{};
  for (std::size_t node = 0; node < 20; ++node)
  {
    const auto lies_on = [&](int stride)
    { return place / stride % 3 == 1 || place / stride % 3 == places[node] / stride % 3; };
    const double weight = node < 8 ? -0.25 : (is_centre ? 0.25 : 0.5);
    if (lies_on(1) && lies_on(3) && lies_on(9))
      for (int d = 0; d < 3; ++d)
        sum[d] += weight * positions[nodes[node]][d];
  }
  return sum;
}
} // namespace

std::vector<int> from_gmsh_order(const std::vector<int> &nodes, std::vector<Point> &positions)
{
  if (nodes.size() == 8)
    return {nodes[0], nodes[1], nodes[3], nodes[2], nodes[4], nodes[5], nodes[7], nodes[6]};
  std::vector<int> result(27);
  for (std::size_t node = 0; node < 27; ++node)
    if (node < nodes.size())
      result[places[node]] = nodes[node];
    else
    {
      result[places[node]] = static_cast<int>(positions.size());
      positions.push_back(serendipity_point(places[node], nodes, positions));
    }
  return result;
}
} // namespace heaviside::mesh_file
