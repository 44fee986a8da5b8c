#include "mesh/contacts.h"

#include "base/disjoint_sets.h"

#include <heaviside/base/log.h>

#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <utility>

namespace heaviside
{
namespace
{
namespace geometry = boost::geometry;
using TreePoint = geometry::model::point<double, 3, geometry::cs::cartesian>;

/// How far beyond a face to look, relative to its cell: more than the rounding of a file's coordinates.
constexpr double reach = 1e-5;

TreePoint for_tree(const Point &point)
{
  return {point[0], point[1], point[2]};
}

std::string regions_at(const CoarseMesh &mesh, int first_face, int second_face)
{
  const auto region_of = [&](int face)
  {
    const auto has_it = [&](const CoarseMesh::Cell &cell)
    { return std::count(cell.entities.begin(), cell.entities.end(), face) > 0; };
    return mesh.region_name(
        static_cast<int>(std::find_if(mesh.cells.begin(), mesh.cells.end(), has_it) - mesh.cells.begin()));
  };
  return "the regions '" + region_of(first_face) + "' and '" + region_of(second_face) + "'";
}
} // namespace

std::vector<std::array<int, 2>> half_open_seams(const CoarseMesh &mesh, const std::string &file)
{
  std::vector<std::array<int, 2>> pairs;
  std::vector<std::vector<const CoarseMesh::Face *>> faces_at(mesh.n_vertices());
  for (const CoarseMesh::Face &face : mesh.faces)
    for (int corner = 0; face.n_cells == 1 && corner < face.n_corners(); ++corner)
    {
      const int shared = face.vertex(corner);
      const double tolerance = 0.01 * reach * length(face.centre - mesh.vertices[shared]);
      for (const CoarseMesh::Face *other : faces_at[shared])
      {
        std::vector<std::array<int, 2>> matches;
        for (int own = 0; own < face.n_corners(); ++own)
          for (int theirs = 0; theirs < other->n_corners(); ++theirs)
            if (length(mesh.vertices[face.vertex(own)] - mesh.vertices[other->vertex(theirs)]) <= tolerance)
              matches.push_back({face.vertex(own), other->vertex(theirs)});
        const bool coincide =
            static_cast<int>(matches.size()) == face.n_corners() && face.n_corners() == other->n_corners();
        if (coincide && pairs.empty())
          log_warning(file + ": " + regions_at(mesh, other->entity(), face.entity()) +
                      " share only some of their nodes, first at " + to_text(face.centre) +
                      " m; the nodes that coincide there are merged");
        if (coincide)
          pairs.insert(pairs.end(), matches.begin(), matches.end());
      }
      faces_at[shared].push_back(&face);
    }
  return pairs;
}

void refuse_loose_contacts(const CoarseMesh &mesh, const std::string &file)
{
  std::vector<bool> is_outer(mesh.n_entities, false);
  for (const CoarseMesh::Face &face : mesh.faces)
    is_outer[face.entity()] = face.n_cells == 1;

  // Just beyond the centre of an outer face there must be no cell.
  std::vector<std::pair<TreePoint, int>> probes;
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (const ReferenceCell::Face &face : mesh.cells[cell].reference_cell().faces)
      if (is_outer[mesh.cells[cell].entities[face.place]])
      {
        const Point reference = face.centre + reach * cross(face.first, face.second);
        probes.emplace_back(for_tree(mesh.cells[cell].map(reference).position), cell);
      }
  const geometry::index::rtree<std::pair<TreePoint, int>, geometry::index::linear<16>> tree(probes);

  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
  {
    const CellMap &map = mesh.cells[cell].map;
    const auto [lower, upper] = map.bounding_box();
    probes.clear();
    tree.query(geometry::index::intersects(geometry::model::box<TreePoint>(for_tree(lower), for_tree(upper))),
               std::back_inserter(probes));
    for (const auto &[probe, other] : probes)
      if (const Point position = {probe.get<0>(), probe.get<1>(), probe.get<2>()};
          other != cell && map.locate(position))
        throw InputError({file},
                         "the regions '" + mesh.region_name(other) + "' and '" + mesh.region_name(cell) +
                             "' touch or overlap without sharing nodes at " + to_text(position) +
                             " m, so no field would pass between them; join the volumes before meshing, in Gmsh with "
                             "'BooleanFragments' or 'Coherence', in Cubit with 'imprint all' and 'merge all'");
  }
}

std::optional<Pinch> find_pinch(const CoarseMesh &mesh, const std::vector<bool> &is_chosen)
{
  // Corner k of cell c has the number 8 c + k.
  const auto n_cells = static_cast<int>(mesh.cells.size());
  DisjointSets corners(8 * n_cells);
  std::vector<int> first_cell(mesh.n_entities, -1);
  for (int index = 0; index < n_cells; ++index)
    for (const ReferenceCell::Face &face : mesh.cells[index].reference_cell().faces)
      if (const CoarseMesh::Cell &cell = mesh.cells[index]; is_chosen[index])
        if (const int other = std::exchange(first_cell[cell.entities[face.place]], index); other >= 0)
          for (const int own : face.rim)
            for (int theirs = 0; theirs < mesh.cells[other].n_corners(); ++theirs)
              if (mesh.cells[other].vertex(theirs) == cell.vertex(own))
                corners.unite(8 * index + own, 8 * other + theirs);

  std::vector<int> first_corner(mesh.n_vertices(), -1);
  for (int index = 0; index < n_cells; ++index)
    for (int corner = 0; is_chosen[index] && corner < mesh.cells[index].n_corners(); ++corner)
    {
      const int vertex = mesh.cells[index].vertex(corner);
      if (const int other = std::exchange(first_corner[vertex], 8 * index + corner);
          other >= 0 && corners.find(other) != corners.find(8 * index + corner))
        return Pinch{{other / 8, index}, mesh.vertices[vertex]};
    }
  return std::nullopt;
}
} // namespace heaviside
