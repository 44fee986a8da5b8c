#include "mesh/unstructured/shrunken_bodies.h"

#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Side = LayerDirections::Side;

/// The depth that a stack tries first, over the length of the surface's edges.
constexpr double first_depth = 0.35;
/// The cells under a stack resolve poorly a skin that is about as deep as the stack. So if the surface has few
/// triangles, and another layer costs little, the stacks start deeper.
constexpr std::size_t few_triangles = 1500;
constexpr double deep_first_depth = 0.8;
/// A shrunken cell must keep these shares of its least Jacobian determinant, and of each edge's length along its old
/// direction.
constexpr double least_volume = 0.05;
constexpr double least_length = 0.4;
/// In each round, the depths and shifts at the corners of an invalid cell are multiplied by this.
constexpr double retreat = 0.8;
constexpr int most_rounds = 80;
/// For so many rounds the inner fans follow the surface. Later their shifts only shrink, so that the rounds end.
constexpr int following_rounds = 8;
} // namespace

ShrunkenBodies::ShrunkenBodies(const CellComplex &complex, const LayerDirections &directions)
  : depths(directions.fans.size(), 0.)
  , layered_faces(complex.cells.size())
  , complex(complex)
  , directions(directions)
  , fans(directions.fans)
  , shifts(fans.size(), Point{})
{
  const double depth = directions.layered.size() < few_triangles ? deep_first_depth : first_depth;
  std::vector<int> counts(fans.size(), 0);
  for (const Side &side : directions.layered)
  {
    layered_faces[side.cell].push_back(side.face);
    const std::array<int, 3> own = directions.fans_of(side);
    for (int corner = 0; corner < 3; ++corner)
    {
      depths[own[corner]] += depth * length(fans[own[corner]].position - fans[own[(corner + 1) % 3]].position);
      ++counts[own[corner]];
    }
  }
  for (std::size_t fan = 0; fan < fans.size(); ++fan)
  {
    depths[fan] /= std::max(counts[fan], 1);
    shifts[fan] = depths[fan] * fans[fan].direction;
  }
  for (int cell = 0; cell < static_cast<int>(complex.cells.size()); ++cell)
    if (directions.is_in_body(cell))
      cells.push_back(cell);
}

std::optional<Point> ShrunkenBodies::find_depths()
{
  std::vector<bool> has_moved(fans.size(), true);
  std::optional<Point> failure;
  for (int round = 0; round < most_rounds; ++round)
  {
    if (round < following_rounds)
    {
      follow_surface();
      has_moved.assign(fans.size(), true);
    }
    std::vector<char> is_spoilt(cells.size(), 0);
    parallel::for_each_task(static_cast<int>(cells.size()),
                            [&](int index)
                            {
                              const std::vector<int> own = fans_of(cells[index]);
                              if (std::any_of(own.begin(), own.end(), [&](int fan) { return has_moved[fan]; }))
                                is_spoilt[index] = is_valid(cells[index]) ? 0 : 1;
                            });
    has_moved.assign(fans.size(), false);
    failure.reset();
    for (std::size_t index = 0; index < cells.size(); ++index)
      if (is_spoilt[index] != 0)
      {
        failure = complex.cells[cells[index]].map().centre();
        for (const int fan : fans_of(cells[index]))
          has_moved[fan] = true;
      }
    if (!failure)
      break;
    for (std::size_t fan = 0; fan < fans.size(); ++fan)
      if (has_moved[fan])
      {
        depths[fan] *= retreat;
        shifts[fan] = retreat * shifts[fan];
      }
  }
  return failure;
}

std::vector<int> ShrunkenBodies::fans_of(int cell) const
{
  std::vector<int> own(complex.cells[cell].n_corners());
  for (int corner = 0; corner < static_cast<int>(own.size()); ++corner)
    own[corner] = directions.fan_at(cell, corner);
  return own;
}

void ShrunkenBodies::follow_surface()
{
  for (int sweep = 0; sweep < 10; ++sweep)
  {
    std::vector<Point> sums(fans.size(), Point{});
    std::vector<double> weights(fans.size(), 0.);
    for (const int cell : cells)
      for (const auto &ends : complex.cells[cell].reference_cell().edges)
        for (const int end : {0, 1})
        {
          const int own = directions.fan_at(cell, ends[end]);
          const int other = directions.fan_at(cell, ends[1 - end]);
          const Point edge = fans[own].position - fans[other].position;
          sums[own] = sums[own] + 1 / dot(edge, edge) * shifts[other];
          weights[own] += 1 / dot(edge, edge);
        }
    for (std::size_t fan = 0; fan < fans.size(); ++fan)
      if (!fans[fan].is_on_surface && !fans[fan].is_on_feature)
        shifts[fan] = 1 / weights[fan] * sums[fan];
  }
}

/// The corners move by their shifts. The bulge of an edge or a face shrinks with its size, as that of a circle's arc
/// does.
std::vector<Point> ShrunkenBodies::nodes_of(int index) const
{
  const Cell &cell = complex.cells[index];
  const ReferenceCell &reference = cell.reference_cell();
  const std::vector<int> own = fans_of(index);
  std::vector<Point> nodes = cell.nodes;
  for (std::size_t node = 0; node < nodes.size(); ++node)
  {
    const CornerWeights place(reference, reference.lattice(complex.order)[node], complex.order);
    Point straight{};
    Point shift{};
    for (std::size_t corner = 0; corner < own.size(); ++corner)
    {
      const double weight = place.weights[corner] / std::pow(complex.order, 2);
      straight = straight + weight * fans[own[corner]].position;
      shift = shift + weight * shifts[own[corner]];
    }
    double old_size = 0;
    double new_size = 0;
    for (const auto &[from, to] : reference.edges)
      if (place.weights[from] > 0 && place.weights[to] > 0)
      {
        const Point edge = fans[own[to]].position - fans[own[from]].position;
        old_size += length(edge);
        new_size += length(edge + shifts[own[to]] - shifts[own[from]]);
      }
    nodes[node] = nodes[node] + shift + (old_size > 0 ? new_size / old_size - 1 : 0) * (nodes[node] - straight);
  }
  return nodes;
}

std::vector<Point> ShrunkenBodies::prism_nodes(const Side &side, const std::vector<Point> &inner,
                                               const std::function<double(int, int)> &depth) const
{
  const Cell &cell = complex.cells[side.cell];
  const ReferenceCell &reference = cell.reference_cell();
  const int q = complex.order;
  const std::array<int, 3> corners = directions.corners_of(side);
  const std::array<int, 3> own = directions.fans_of(side);
  std::vector<Point> nodes;
  for (const auto &[i, j, k] : ReferenceCell::of(Shape::prism).lattice(q))
  {
    const std::array<int, 3> weights = {q - i - j, i, j};
    LatticePoint point{};
    double part = 0;
    double whole = 0;
    for (int corner = 0; corner < 3; ++corner)
    {
      for (int d = 0; d < 3; ++d)
        point[d] += weights[corner] * reference.lattice(1)[corners[corner]][d];
      part += weights[corner] * ((q - k) * depth(own[corner], 0) + k * depth(own[corner], 1)) / q;
      whole += weights[corner] * depths[own[corner]];
    }
    const int node = reference.lattice_index(point, q);
    nodes.push_back(cell.nodes[node] + part / whole * (inner[node] - cell.nodes[node]));
  }
  return nodes;
}

bool ShrunkenBodies::is_valid(int index) const
{
  const Cell &cell = complex.cells[index];
  const std::vector<int> own = fans_of(index);
  for (const auto &[from, to] : cell.reference_cell().edges)
    if (const Point edge = fans[own[to]].position - fans[own[from]].position;
        dot(edge + shifts[own[to]] - shifts[own[from]], edge) < least_length * dot(edge, edge))
      return false;
  const std::vector<Point> inner = nodes_of(index);
  if (!(CellMap(cell.shape, inner).determinant_range().first > least_volume * cell.map().determinant_range().first))
    return false;
  return std::all_of(layered_faces[index].begin(), layered_faces[index].end(),
                     [&](int face)
                     {
                       const auto whole_depth = [&](int fan, int end) { return end * depths[fan]; };
                       const auto [least, largest] =
                           CellMap(Shape::prism, prism_nodes({index, face}, inner, whole_depth)).determinant_range();
                       return least > 1e-3 * largest;
                     });
}
} // namespace heaviside
