#include "mesh/contacts.h"

#include <heaviside/base/log.h>

#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>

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
  constexpr std::array<int, 4> corners = {0, 2, 6, 8};
  const auto gap = [](const Point &a, const Point &b) { return length({a[0] - b[0], a[1] - b[1], a[2] - b[2]}); };
  std::vector<std::array<int, 2>> pairs;
  std::vector<std::vector<const CoarseMesh::Face *>> faces_at(mesh.n_vertices());
  for (const CoarseMesh::Face &face : mesh.faces)
    for (std::size_t corner = 0; face.n_cells == 1 && corner < 4; ++corner)
    {
      const int shared = face.entities[corners[corner]];
      const double tolerance = 0.01 * reach * gap(face.centre, mesh.vertices[shared]);
      for (const CoarseMesh::Face *other : faces_at[shared])
      {
        std::vector<std::array<int, 2>> matches;
        for (const int own : corners)
          for (const int theirs : corners)
            if (gap(mesh.vertices[face.entities[own]], mesh.vertices[other->entities[theirs]]) <= tolerance)
              matches.push_back({face.entities[own], other->entities[theirs]});
        if (matches.size() == 4 && pairs.empty())
          log_warning(file + ": " + regions_at(mesh, other->entities[4], face.entities[4]) +
                      " share only some of their nodes, first at " + to_text(face.centre) +
                      " m; the nodes that coincide there are merged");
        if (matches.size() == 4)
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
    is_outer[face.entities[4]] = face.n_cells == 1;

  // Just beyond the centre of an outer face there must be no cell.
  std::vector<std::pair<TreePoint, int>> probes;
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (int face = 0; face < 6; ++face)
      if (is_outer[mesh.cells[cell].entities[CoarseMesh::face_places[face]]])
      {
        Point reference = {0.5, 0.5, 0.5};
        reference[face / 2] = face % 2 == 0 ? -reach : 1 + reach;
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
} // namespace heaviside
