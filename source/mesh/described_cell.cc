#include "mesh/described_cell.h"

#include <utility>

namespace heaviside
{
CellKind CellKind::of(std::size_t n_nodes)
{
  constexpr std::array<std::size_t, 3> pyramid_nodes = {5, 14, 30};
  for (int order = 1; order <= 3; ++order)
  {
    for (const Shape shape : {Shape::hexahedron, Shape::tetrahedron, Shape::prism})
      if (ReferenceCell::of(shape).lattice(order).size() == n_nodes)
        return {shape, order};
    if (pyramid_nodes[order - 1] == n_nodes)
      return {std::nullopt, order};
  }
  return {};
}

std::vector<LatticePoint> CellKind::lattice(int lattice_order) const
{
  if (shape)
    return ReferenceCell::of(*shape).lattice(lattice_order);
  std::vector<LatticePoint> points;
  for (const LatticePoint &point : ReferenceCell::of(Shape::hexahedron).lattice(lattice_order))
    if (std::max(point[0], point[1]) + point[2] <= lattice_order)
      points.push_back(point);
  return points;
}

std::vector<std::vector<int>> CellKind::rims(const std::vector<int> &numbers) const
{
  std::vector<std::vector<int>> result;
  if (shape)
    for (const ReferenceCell::Face &face : ReferenceCell::of(*shape).faces)
      result.push_back(face.rim);
  else
    result = {{0, 2, 3, 1}, {0, 1, 4}, {1, 3, 4}, {3, 2, 4}, {2, 0, 4}};
  const auto is_lower = [&](int a, int b) { return numbers[a] < numbers[b]; };
  for (std::vector<int> &rim : result)
    std::rotate(rim.begin(), std::min_element(rim.begin(), rim.end(), is_lower), rim.end());
  return result;
}

std::vector<std::array<int, 4>> CellKind::tetrahedra(const std::vector<int> &numbers) const
{
  const auto apex = static_cast<int>(std::min_element(numbers.begin(), numbers.end()) - numbers.begin());
  std::vector<std::array<int, 4>> result;
  for (const std::vector<int> &rim : rims(numbers))
    for (std::size_t last = 2; last < rim.size() && std::count(rim.begin(), rim.end(), apex) == 0; ++last)
      result.push_back({apex, rim[0], rim[last - 1], rim[last]});
  return result;
}

CellMap map_of(const MeshDescription &mesh, const std::vector<int> &nodes, double length_unit)
{
  std::vector<Point> points;
  points.reserve(nodes.size());
  for (const int node : nodes)
    points.push_back(length_unit * mesh.nodes.at(node));
  return {CellKind::of(nodes.size()).shape.value(), std::move(points)};
}

std::vector<MeshDescription::Region> regions_of_pieces(std::vector<MeshDescription::Region> regions,
                                                       const std::function<int(int)> &first_piece)
{
  for (MeshDescription::Region &region : regions)
    for (const int cell : std::exchange(region.members, {}))
      for (int piece = first_piece(cell); piece < first_piece(cell + 1); ++piece)
        region.members.push_back(piece);
  return regions;
}
} // namespace heaviside
