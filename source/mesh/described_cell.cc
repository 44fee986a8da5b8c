#include "mesh/described_cell.h"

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

CellMap map_of(const MeshDescription &mesh, const std::vector<int> &nodes, double length_unit)
{
  std::vector<Point> points;
  points.reserve(nodes.size());
  for (const int node : nodes)
    points.push_back(length_unit * mesh.nodes.at(node));
  return {CellKind::of(nodes.size()).shape.value(), std::move(points)};
}
} // namespace heaviside
