#include "mesh/unstructured/bisection.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Edge = CellComplex::Edge;

/// The edges that are split together with the one between these corners, all pointing the same way.
std::vector<Edge> parallel_edges(const Cell &cell, const Edge &corners)
{
  if (cell.shape == Shape::tetrahedron)
    return {corners};
  const int from = corners[0] % 3;
  const int to = corners[1] % 3;
  if (from != to)
    return {{from, to}, {from + 3, to + 3}};
  const int start = corners[0] - from;
  const int end = corners[1] - to;
  return {{start, end}, {start + 1, end + 1}, {start + 2, end + 2}};
}

/// Splits edges of a complex, and keeps track of the cells at each vertex.
class Bisector
{
public:
  explicit Bisector(CellComplex &complex)
    : complex(complex)
    , cells_at(complex.n_vertices)
    , positions(complex.n_vertices)
  {
    for (int cell = 0; cell < static_cast<int>(complex.cells.size()); ++cell)
      enter(cell);
  }

  double length_of(const Edge &edge) const { return length(positions[edge[1]] - positions[edge[0]]); }

  Edge longest_edge(const Cell &cell) const
  {
    Edge longest = cell.edge({0, 1});
    for (const Edge &corners : cell.reference_cell().edges)
      if (const Edge edge = cell.edge(corners); length_of(edge) > (1 + tie) * length_of(longest))
        longest = edge;
    return longest;
  }

  /// Splits an edge by Rivara's rule: first every longer edge of the cells round it, in the same way, and then the edge
  /// itself.
  void split_by_rivara(const Edge &wanted)
  {
    for (std::vector<Edge> pending = {wanted}; !pending.empty();)
    {
      const Bundle bundle = bundle_of(pending.back()[0], pending.back()[1]);
      double longest = 0;
      for (const Edge &edge : bundle.edges)
        longest = std::max(longest, length_of(edge));
      std::optional<Edge> longer;
      for (const auto &[cell, corners] : bundle.cuts)
        if (const Edge edge = rival(complex.cells[cell], corners); length_of(edge) > (1 + tie) * longest)
        {
          longer = edge;
          longest = length_of(edge);
        }
      if (longer)
        pending.push_back(*longer);
      else
      {
        split(bundle, 0.5);
        pending.pop_back();
      }
    }
  }

  /// Splits the edge between two vertices at this share of the way from the first. Does nothing if it has been split
  /// already.
  void split(int from, int to, double share) { split(bundle_of(from, to), share); }

private:
  /// Lengths that differ by rounding alone count as equal.
  static constexpr double tie = 1e-9;

  /// A *bundle* is the edges that must be split together because they are parallel in prisms. `cuts` has, for each cell
  /// with such an edge, the two corners of one of them. All these pairs of corners point the same way.
  struct Bundle
  {
    std::set<Edge> edges;
    std::map<int, Edge> cuts;
  };

  /// Enters a cell into `cells_at` and `positions`.
  void enter(int index)
  {
    const Cell &cell = complex.cells[index];
    for (int corner = 0; corner < cell.n_corners(); ++corner)
    {
      cells_at[cell.vertices[corner]].push_back(index);
      positions[cell.vertices[corner]] = complex.position(cell, corner);
    }
  }

  /// The edge of a cell that Rivara's rule would split before the one between these corners: the longest of a
  /// tetrahedron, or of a prism's triangle. An edge between a prism's two triangles is its own rival.
  Edge rival(const Cell &cell, const Edge &corners) const
  {
    if (cell.shape == Shape::tetrahedron)
      return longest_edge(cell);
    Edge longest = cell.edge(corners);
    for (int side = 0; side < 3 && corners[0] % 3 != corners[1] % 3; ++side)
      if (const Edge edge = cell.edge({side, (side + 1) % 3}); length_of(edge) > length_of(longest))
        longest = edge;
    return longest;
  }

  Bundle bundle_of(int first, int second) const
  {
    Bundle bundle{{{std::min(first, second), std::max(first, second)}}};
    for (std::vector<std::pair<int, int>> open = {{first, second}}; !open.empty();)
    {
      const auto [from, to] = open.back();
      open.pop_back();
      for (const int index : cells_at[from])
        for (const Edge &ends : complex.cells[index].reference_cell().edges)
          for (const Edge &corners : {ends, Edge{ends[1], ends[0]}})
            if (const Cell &cell = complex.cells[index];
                cell.vertices[corners[0]] == from && cell.vertices[corners[1]] == to)
            {
              bundle.cuts.emplace(index, corners);
              for (const Edge &parallel : parallel_edges(cell, corners))
                if (bundle.edges.insert(cell.edge(parallel)).second)
                  open.emplace_back(cell.vertices[parallel[0]], cell.vertices[parallel[1]]);
            }
    }
    return bundle;
  }

  void split(const Bundle &bundle, double share)
  {
    if (bundle.cuts.empty())
      return;
    std::map<Edge, int> middles;
    for (const Edge &edge : bundle.edges)
      middles[edge] = complex.n_vertices++;
    cells_at.resize(complex.n_vertices);
    positions.resize(complex.n_vertices);
    for (const auto &[index, corners] : bundle.cuts)
      split_cell(index, parallel_edges(complex.cells[index], corners), middles, share);
  }

  /// Replaces a cell by its two parts. `cut` has the corners of its edges that are split, and `middles` the new vertex
  /// on each edge of the bundle.
  void split_cell(int index, const std::vector<Edge> &cut, const std::map<Edge, int> &middles, double share)
  {
    const Cell cell = complex.cells[index];
    const ReferenceCell &reference = cell.reference_cell();
    if (std::count_if(reference.edges.begin(), reference.edges.end(),
                      [&](const Edge &corners)
                      { return middles.count(cell.edge(corners)) > 0; }) > static_cast<int>(cut.size()))
      throw std::runtime_error(
          "the prisms near " + to_text(cell.nodes[0]) +
          " m wind back on themselves, so they cannot be refined; mesh the model more finely instead");
    for (int corner = 0; corner < cell.n_corners(); ++corner)
    {
      std::vector<int> &list = cells_at[cell.vertices[corner]];
      list.erase(std::find(list.begin(), list.end(), index));
    }
    for (const int side : {0, 1})
    {
      std::array<Point, 6> corners{};
      std::copy(reference.corners.begin(), reference.corners.end(), corners.begin());
      std::array<int, 6> vertices = cell.vertices;
      for (const Edge &edge : cut)
      {
        corners[edge[side]] = (1 - share) * corners[edge[0]] + share * corners[edge[1]];
        vertices[edge[side]] = middles.at(cell.edge(edge));
      }
      Cell &half = side == 0 ? complex.cells[index] : complex.cells.emplace_back();
      half = complex.piece_of(cell, cell.shape, corners, vertices);
      ++half.bisections;
      enter(side == 0 ? index : static_cast<int>(complex.cells.size()) - 1);
    }
  }

  CellComplex &complex;
  /// For each vertex, the cells that have it, and its position.
  std::vector<std::vector<int>> cells_at;
  std::vector<Point> positions;
};
} // namespace

void bisect(CellComplex &complex, const std::vector<int> &flags)
{
  complex.forget_parents();
  std::vector<int> wanted;
  for (const Cell &cell : complex.cells)
    wanted.push_back(flags[cell.parent] > 0 ? cell.bisections + 3 : 0);
  Bisector bisector(complex);
  // One half of a cell takes its place, and the other goes to the end.
  for (std::size_t index = 0; index < complex.cells.size(); ++index)
    while (complex.cells[index].bisections < wanted[complex.cells[index].parent])
      bisector.split_by_rivara(bisector.longest_edge(complex.cells[index]));
}

void split_edges(CellComplex &complex, const std::vector<Edge> &edges, double share)
{
  Bisector bisector(complex);
  for (const Edge &edge : edges)
    bisector.split(edge[0], edge[1], share);
}

void bisect_all(CellComplex &complex)
{
  complex.forget_parents();
  Bisector bisector(complex);
  std::vector<int> before;
  std::set<std::pair<double, Edge>, std::greater<>> edges;
  for (const Cell &cell : complex.cells)
  {
    before.push_back(cell.bisections);
    for (const Edge &corners : cell.reference_cell().edges)
      edges.emplace(bisector.length_of(cell.edge(corners)), cell.edge(corners));
  }
  for (const auto &entry : edges)
    bisector.split(entry.second[0], entry.second[1], 0.5);
  for (Cell &cell : complex.cells)
    cell.bisections = before[cell.parent] + 3;
}
} // namespace heaviside
