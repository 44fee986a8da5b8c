#include "mesh/conform.h"
#include "mesh/described_cell.h"

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
using Barycentric = std::array<double, 4>;

/// The barycentric coordinates in a tetrahedron of a point of the hexahedron at one of its corners. Each axis of that
/// hexahedron leads towards one of the other three corners. Each of its vertices is the mean of the own corner and of
/// those corners along whose axes the vertex has advanced.
Barycentric barycentric(int corner, const Point &reference)
{
  Barycentric lambda{};
  for (int vertex = 0; vertex < 8; ++vertex)
  {
    const std::array<int, 4> is_member = {1, vertex % 2, vertex / 2 % 2, vertex / 4};
    const double weight = ReferenceCell::of(Shape::hexahedron).corner_function(vertex, reference).first /
                          (1 + is_member[1] + is_member[2] + is_member[3]);
    for (int other = 0; other < 4; ++other)
      lambda[(corner + other) % 4] += is_member[other] * weight;
  }
  return lambda;
}
} // namespace

MeshDescription split_into_hexahedra(const MeshDescription &tetrahedra)
{
  MeshDescription mesh{tetrahedra.file};
  // Each new vertex is the centre of a vertex, an edge, a face or a tetrahedron, and stands here under its corner
  // nodes.
  std::map<CornerNumbers, int> centres;
  for (const MeshDescription::Cell &tetrahedron : tetrahedra.cells)
  {
    const CellMap map = map_of(tetrahedra, tetrahedron.nodes);
    CornerNumbers nodes{};
    for (int corner = 0; corner < 4; ++corner)
      nodes[corner] = tetrahedron.nodes[map.reference_cell().corner_index(corner, map.order())];
    for (int corner = 0; corner < 4; ++corner)
    {
      const int order = std::min(map.order(), 2);
      MeshDescription::Cell &cell = mesh.cells.emplace_back(MeshDescription::Cell{{}, tetrahedron.line});
      for (const LatticePoint &index : ReferenceCell::of(Shape::hexahedron).lattice(order))
      {
        const Point reference = position_of(index, order);
        int node = static_cast<int>(mesh.nodes.size());
        const auto towards = [&](int d) { return index[d] > 0 ? nodes[(corner + d + 1) % 4] : -1; };
        if (std::count(reference.begin(), reference.end(), 0.5) == 0) // only vertices need be shared
          node = centres.emplace(sorted({nodes[corner], towards(0), towards(1), towards(2)}), node).first->second;
        const Barycentric lambda = barycentric(corner, reference);
        if (cell.nodes.emplace_back(node) == static_cast<int>(mesh.nodes.size()))
          mesh.nodes.push_back(map({lambda[1], lambda[2], lambda[3]}).position);
      }
    }
  }

  mesh.regions = regions_of_pieces(tetrahedra.regions, [](int cell) { return 4 * cell; });
  for (const MeshDescription::Boundary &boundary : tetrahedra.boundaries)
  {
    mesh.boundaries.push_back({boundary.number, boundary.name});
    for (const std::array<int, 4> &face : boundary.members)
      for (int corner = 0; corner < 3; ++corner)
      {
        const int own = face[corner];
        const auto centre = [&](int first, int second) { return centres.at(sorted({own, first, second, -1})); };
        // A face that belongs to no cell keeps four zeros as its nodes, and so belongs to no cell of the new mesh
        // either.
        CornerNumbers &quadrangle = mesh.boundaries.back().members.emplace_back();
        if (face[3] < 0 && centres.count(sorted(face)) > 0)
          quadrangle = {centre(-1, -1), centre(face[(corner + 1) % 3], -1), centres.at(sorted(face)),
                        centre(face[(corner + 2) % 3], -1)};
      }
  }
  return mesh;
}
} // namespace heaviside
