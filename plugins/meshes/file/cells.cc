#include "cells.h"

#include <algorithm>
#include <numeric>
#include <string_view>

namespace heaviside::mesh_file
{
std::vector<int> LatticeOrder::of(std::vector<int> nodes, const char *lattice, std::vector<Point> &positions)
{
  Table &table = tables[lattice];
  if (table.points.empty())
  {
    const std::string_view digits = lattice;
    for (std::size_t start = 0; start < digits.size(); start += 4)
      table.points.push_back(
          // The point is stored as (k, j, i), so that sorting makes i run fastest.
          {digits[start + 2] - '0', digits[start + 1] - '0', digits[start] - '0'});
    table.places.resize(table.points.size());
    std::iota(table.places.begin(), table.places.end(), 0);
    std::sort(table.places.begin(), table.places.end(),
              [&](int a, int b) { return table.points[a] < table.points[b]; });
  }
  for (const std::size_t n_given = nodes.size(); nodes.size() < table.points.size();)
    nodes.push_back(add_centre(nodes, n_given, table, positions));

  std::vector<int> result(nodes.size());
  std::transform(table.places.begin(), table.places.end(), result.begin(), [&](int place) { return nodes[place]; });
  return result;
}

/// Returns the first node that `nodes` lacks: the centre of a quadrangle or of the cell. Unless a neighbour has made it
/// already, it is placed where the serendipity map puts it: at a weighted sum of the corners and the edges' middles
/// round it.
int LatticeOrder::add_centre(const std::vector<int> &nodes, std::size_t n_given, const Table &table,
                             std::vector<Point> &positions)
{
  const LatticePoint &centre = table.points[nodes.size()];
  const auto given_end = table.points.begin() + static_cast<std::ptrdiff_t>(n_given);
  std::vector<int> corners;
  std::vector<int> middles;
  for (std::size_t node = 0; node < n_given; ++node)
  {
    const auto [k, j, i] = table.points[node];
    const LatticePoint opposite = {2 * centre[0] - k, 2 * centre[1] - j, 2 * centre[2] - i};
    if (std::find(table.points.begin(), given_end, opposite) != given_end)
      (i == 1 || j == 1 || k == 1 ? middles : corners).push_back(nodes[node]);
  }
  std::sort(corners.begin(), corners.end());
  const auto [entry, is_new] = centres.emplace(corners, positions.size());
  if (!is_new)
    return entry->second;
  Point sum{};
  for (int d = 0; d < 3; ++d)
  {
    for (const int node : corners)
      sum[d] -= 0.25 * positions[node][d];
    for (const int node : middles)
      sum[d] += (middles.size() == 4 ? 0.5 : 0.25) * positions[node][d];
  }
  positions.push_back(sum);
  return entry->second;
}

void require_cells(const MeshDescription &mesh)
{
  if (mesh.cells.empty())
    throw InputError(
        {mesh.file},
        "the mesh has no hexahedra and no tetrahedra or prisms; is the file truncated, was it meshed in 2D "
        "only, or do its volumes lack a physical group?");
}
} // namespace heaviside::mesh_file
