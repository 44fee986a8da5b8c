#include "mesh/conform.h"
#include "mesh/described_cell.h"

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// A cell counts as mended once its least Jacobian determinant exceeds this share of its largest, so that its fields
/// stay bounded.
constexpr double least_share = 0.02;
/// The share of the way to the straight cell that the nodes go in a round.
constexpr double pace = 0.1;
constexpr int most_rounds = 200;

/// The least Jacobian determinant over the largest, in the handedness that most of the cell has. It is negative if the
/// cell is inverted in part.
double evenness(const CellMap &map)
{
  const auto [least, largest] = map.determinant_range();
  return largest > -least ? least / largest : largest / least;
}

/// A cell's volume by the midpoint rule on the cube, which suffices to compare a cell before and after its nodes move.
double volume_of(const CellMap &map)
{
  constexpr int n = 4;
  double sum = 0;
  for (int index = 0; index < n * n * n; ++index)
  {
    const MappedPoint point =
        map.reference_cell().from_cube(position_of(unflatten(index, {n, n, n}), n) + 0.5 / n * Point{1, 1, 1});
    sum += determinant(point.jacobian) * determinant(map(point.position).jacobian) / (n * n * n);
  }
  return std::abs(sum);
}

double largest_volume_change(const MeshDescription &before, const MeshDescription &after, const std::set<int> &touched)
{
  double largest = 0;
  for (const MeshDescription::Region &region : before.regions)
  {
    double change = 0;
    for (const int cell : region.members)
      if (touched.count(cell) > 0)
        change +=
            volume_of(map_of(after, after.cells[cell].nodes)) - volume_of(map_of(before, before.cells[cell].nodes));
    // The volume need only be summed until the change is negligible beside it.
    double volume = 0;
    for (auto cell = region.members.begin(); cell != region.members.end() && 1e-5 * volume < std::abs(change); ++cell)
      volume += volume_of(map_of(before, before.cells.at(*cell).nodes));
    largest = std::max(largest, volume > 0 ? std::abs(change) / volume : 0);
  }
  return largest;
}
} // namespace

Straightening straighten(MeshDescription &mesh)
{
  Straightening result;
  std::set<int> bad;
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    if (CellKind::of(mesh.cells[cell].nodes.size()).order > 1)
      if (const CellMap map = map_of(mesh, mesh.cells[cell].nodes); map.is_curved() && evenness(map) <= 1e-12)
      {
        result.position = bad.empty() ? map.centre() : result.position;
        bad.insert(cell);
      }
  result.n_cells = static_cast<int>(bad.size());
  if (bad.empty())
    return result;

  const MeshDescription before = mesh;
  std::vector<std::vector<int>> cells_of_node(mesh.nodes.size());
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (const int node : mesh.cells[cell].nodes)
      cells_of_node[node].push_back(cell);

  std::set<int> touched;
  for (int round = 0; round < most_rounds && !bad.empty(); ++round)
  {
    std::set<int> suspects;
    for (const int cell : bad)
    {
      const std::vector<int> &nodes = mesh.cells[cell].nodes;
      const CellMap map = map_of(mesh, nodes);
      for (std::size_t place = 0; place < nodes.size(); ++place)
      {
        Point &node = mesh.nodes[nodes[place]];
        const Point way =
            map.straight(position_of(map.reference_cell().lattice(map.order())[place], map.order())) - node;
        if (length(way) > 1e-9 * length(map.centre() - map.corner(0)))
        {
          node = node + pace * way;
          suspects.insert(cells_of_node[nodes[place]].begin(), cells_of_node[nodes[place]].end());
        }
      }
    }
    touched.insert(suspects.begin(), suspects.end());
    bad.clear();
    for (const int cell : suspects)
      if (!(evenness(map_of(mesh, mesh.cells[cell].nodes)) > least_share))
        bad.insert(cell);
  }
  result.volume_change = largest_volume_change(before, mesh, touched);
  return result;
}
} // namespace heaviside
