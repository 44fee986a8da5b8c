#include "mesh/coarse_mesh.h"

#include "mesh/open_space.h"

#include <deal.II/base/bounding_box.h>
#include <deal.II/numerics/rtree.h>

#include <algorithm>
#include <mutex>

namespace heaviside
{
namespace
{
using BoxOfCell = std::pair<dealii::BoundingBox<3>, int>;

dealii::BoundingBox<3> box_round(const std::vector<Point> &points)
{
  std::vector<dealii::Point<3>> converted(points.size());
  for (std::size_t index = 0; index < points.size(); ++index)
    converted[index] = {points[index][0], points[index][1], points[index][2]};
  return dealii::BoundingBox<3>(converted);
}
} // namespace

struct CoarseMesh::SearchTree
{
  dealii::RTree<BoxOfCell> boxes;
};

std::map<int, Point> CoarseMesh::locate(const Point &position) const
{
  static std::mutex mutex;
  if (const std::lock_guard lock(mutex); !search_tree)
  {
    std::vector<BoxOfCell> boxes;
    boxes.reserve(cells.size());
    for (const Cell &cell : cells)
      boxes.emplace_back(box_round(cell.map.nodes()), static_cast<int>(boxes.size())).first.extend(cell.map.margin());
    search_tree = std::make_shared<SearchTree>(SearchTree{dealii::pack_rtree(boxes)});
  }
  std::vector<BoxOfCell> candidates;
  search_tree->boxes.query(boost::geometry::index::intersects(dealii::Point<3>(position[0], position[1], position[2])),
                           std::back_inserter(candidates));
  std::map<int, Point> found;
  for (const auto &[box, cell] : candidates)
    if (const std::optional<Point> reference = cells[cell].map.locate(position); reference && !is_exterior(cell))
      found[cell] = *reference;
  return found;
}

std::pair<Point, Point> CoarseMesh::bounding_box() const
{
  std::vector<Point> within;
  for (std::size_t vertex = 0; vertex < nearness.size(); ++vertex)
    if (nearness[vertex] == 1)
      within.push_back(vertices[vertex]);
  const auto [lower, upper] = std::pair(box_round(nearness.empty() ? vertices : within).get_boundary_points());
  return {{lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]}};
}

void CoarseMesh::reach_out(std::shared_ptr<const OpenSpace> space)
{
  open_space = std::move(space);
  if (!open_space)
    return;
  exterior_region = open_space->region;
  nearness.assign(vertices.size(), 0.);
  for (const Cell &cell : cells)
    for (int corner = 0; cell.region != exterior_region && corner < cell.n_corners(); ++corner)
      nearness[cell.vertex(corner)] = 1;
  for (std::size_t vertex = 0; vertex < vertices.size(); ++vertex)
    if (nearness[vertex] == 0)
      nearness[vertex] = open_space->nearness_at(vertices[vertex]).value();
}

MappedPoint CoarseMesh::map_exterior(const Cell &cell, const Point &reference) const
{
  double value = 0;
  Point gradient{};
  for (int corner = 0; corner < cell.n_corners(); ++corner)
  {
    const auto [weight, slope] = cell.reference_cell().corner_function(corner, reference);
    value += nearness[cell.vertex(corner)] * weight;
    gradient = gradient + nearness[cell.vertex(corner)] * slope;
  }
  return open_space->unfold(cell.map(reference), value, gradient);
}

double CoarseMesh::extent() const
{
  const auto [lower, upper] = bounding_box();
  return std::max({upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]});
}

std::vector<bool> CoarseMesh::marked(const std::vector<int> &chosen) const
{
  std::vector<bool> is_chosen(n_entities, false);
  for (const int face : chosen)
    is_chosen[faces[face].entity()] = true;
  return is_chosen;
}

int CoarseMesh::geometry_order() const
{
  int order = 1;
  for (const Cell &cell : cells)
    order = std::max(order, cell.map.is_curved() ? cell.map.order() : 1);
  return order;
}
} // namespace heaviside
