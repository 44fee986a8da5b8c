#include "mesh/unstructured/snapping.h"

#include "base/disjoint_sets.h"

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
/// For each cell the numbers of its nodes, as `number_nodes` gives them.
using Numbers = std::vector<std::vector<int>>;

/// The nodes that lie on a boundary and belong only to cells that the last refinement made, each under its number.
std::map<int, CadSource::SurfacePoint> boundary_nodes(const CellComplex &complex, const Numbers &numbers,
                                                      const CoarseMesh &input)
{
  std::vector<std::vector<int>> boundaries_of(input.faces.size());
  for (const auto &boundary : input.boundaries)
    for (const int face : boundary.members)
      if (face >= 0)
        boundaries_of[face].push_back(boundary.number);

  std::map<int, CadSource::SurfacePoint> points;
  std::set<int> of_old_cells;
  for (std::size_t index = 0; index < complex.cells.size(); ++index)
  {
    const Cell &cell = complex.cells[index];
    const ReferenceCell &reference = cell.reference_cell();
    if (std::equal(reference.corners.begin(), reference.corners.end(), cell.corners_in_parent.begin()))
      of_old_cells.insert(numbers[index].begin(), numbers[index].end());
    for (std::size_t face = 0; face < reference.faces.size(); ++face)
      for (std::size_t node = 0; cell.input_faces[face] >= 0 && node < cell.nodes.size(); ++node)
        if (const std::vector<int> &boundaries = boundaries_of[cell.input_faces[face]];
            !boundaries.empty() &&
            (CornerWeights(reference, reference.lattice(complex.order)[node], complex.order).support &
             ~reference.entities[reference.faces[face].place]) == 0)
        {
          CadSource::SurfacePoint &point = points[numbers[index][node]];
          point.position = cell.nodes[node];
          for (const int boundary : boundaries)
            if (std::count(point.boundaries.begin(), point.boundaries.end(), boundary) == 0)
              point.boundaries.push_back(boundary);
        }
  }
  for (const int node : of_old_cells)
    points.erase(node);
  return points;
}

/// Unites the nodes that lie above each other in a stack of prisms into *columns*. A column moves as one.
DisjointSets columns_of(const CellComplex &complex, const Numbers &numbers, int n_nodes)
{
  DisjointSets columns(n_nodes);
  for (std::size_t index = 0; index < complex.cells.size(); ++index)
    if (complex.cells[index].shape == Shape::prism)
      for (std::size_t node = 0; node < numbers[index].size(); ++node)
        columns.unite(numbers[index][node], numbers[index][node % (numbers[index].size() / (complex.order + 1))]);
  return columns;
}
} // namespace

void snap_new_nodes(CellComplex &complex, const CoarseMesh &input, const Mesh::Projection &project)
{
  int n_nodes = 0;
  const Numbers numbers = number_nodes(complex, n_nodes);
  const std::map<int, CadSource::SurfacePoint> before = boundary_nodes(complex, numbers, input);
  std::vector<CadSource::SurfacePoint> after;
  after.reserve(before.size());
  for (const auto &entry : before)
    after.push_back(entry.second);
  if (after.empty())
    return;
  project(after);

  DisjointSets columns = columns_of(complex, numbers, n_nodes);
  std::vector<Point> shifts(n_nodes, Point{});
  auto projected = after.begin();
  for (const auto &[node, point] : before)
    if (const Point shift = projected++->position - point.position;
        length(shift) > std::max(length(shifts[columns.find(node)]), 1e-12 * length(point.position)))
      shifts[columns.find(node)] = shift;

  const auto moved = [&](std::size_t index)
  {
    std::vector<Point> nodes = complex.cells[index].nodes;
    for (std::size_t node = 0; node < nodes.size(); ++node)
      nodes[node] = nodes[node] + shifts[columns.find(numbers[index][node])];
    return nodes;
  };
  // The shifts at a cell that they would spoil are halved up to three times, and then dropped.
  for (int round = 0, n_spoilt = 1; n_spoilt > 0; ++round)
  {
    n_spoilt = 0;
    for (std::size_t index = 0; index < complex.cells.size(); ++index)
      if (const Cell &cell = complex.cells[index];
          moved(index) != cell.nodes &&
          !(CellMap(cell.shape, moved(index)).determinant_range().first > 0.3 * cell.map().determinant_range().first))
      {
        ++n_spoilt;
        for (const int node : numbers[index])
          shifts[columns.find(node)] = (round < 3 ? 0.5 : 0) * shifts[columns.find(node)];
      }
  }
  for (std::size_t index = 0; index < complex.cells.size(); ++index)
    complex.cells[index].nodes = moved(index);
}
} // namespace heaviside
