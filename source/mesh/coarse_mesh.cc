#include "mesh/coarse_mesh.h"
#include "base/disjoint_sets.h"
#include "mesh/contacts.h"

#include "base/text.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
using Groups = std::vector<MeshDescription::Group<int>>;

std::string label(const MeshDescription::Group<int> &group)
{
  return group.name.empty() ? std::to_string(group.number) : tidy(group.name);
}

const MeshDescription::Group<int> &find_group(const Groups &groups, const std::string &kind, const std::string &name,
                                              const Location &location)
{
  for (const auto &group : groups)
    if (label(group) == name)
      return group;
  std::vector<std::string> valid;
  for (const auto &group : groups)
  {
    if (std::to_string(group.number) == name)
      return group;
    valid.push_back(label(group));
  }
  throw InputError(location, "the mesh has no " + kind + " '" + name + "'; " + suggest(name, valid));
}

std::vector<int> members_of(const Groups &groups, const std::string &kind, const GroupList &list)
{
  std::vector<int> members;
  for (const std::string &name : list.names)
  {
    const auto &group = find_group(groups, kind, name, list.location);
    if (group.members.empty())
      throw InputError(list.location, "the mesh's " + kind + " '" + name + "' is empty");
    members.insert(members.end(), group.members.begin(), group.members.end());
  }
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

/// +1 or -1 if the Jacobian has that sign throughout, as far as 5 x 5 x 5 samples tell; 0 otherwise.
int handedness(const CellMap &map)
{
  std::vector<double> volumes(map.is_affine() ? 1 : 125);
  for (int sample = 0; sample < static_cast<int>(volumes.size()); ++sample)
  {
    const auto index = unflatten(sample, {5, 5, 5});
    volumes[sample] = determinant(map({index[0] / 4., index[1] / 4., index[2] / 4.}).jacobian);
  }
  const auto [smallest, largest] = std::minmax_element(volumes.begin(), volumes.end());
  if (*smallest > 1e-12 * *largest)
    return 1;
  return *largest < 1e-12 * *smallest ? -1 : 0;
}
} // namespace

/// Finds the entities that cells share, and refuses cells that do not fit together.
class CoarseMeshBuilder
{
public:
  CoarseMeshBuilder(const MeshDescription &description, double length_unit, CoarseMesh &mesh)
    : description(description)
    , length_unit(length_unit)
    , mesh(mesh)
    , vertex_of_node(description.nodes.size(), -1)
  {
  }

  void build()
  {
    if (description.cells.empty())
      throw InputError({description.file}, "the mesh has no hexahedra");
    for (const MeshDescription::Cell &cell : description.cells)
      add_cell(cell);
    mesh.n_entities = mesh.n_vertices();
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      add_entities(cell);
    add_groups();
  }

  /// After `build`: the description, with the nodes of each pair of vertices as one.
  MeshDescription merged(const std::vector<std::array<int, 2>> &pairs) const
  {
    std::vector<int> node_of_vertex(mesh.n_vertices());
    for (int node = 0; node < static_cast<int>(vertex_of_node.size()); ++node)
      if (vertex_of_node[node] >= 0)
        node_of_vertex[vertex_of_node[node]] = node;
    DisjointSets same(vertex_of_node.size());
    for (const auto &[first, second] : pairs)
      same.unite(node_of_vertex[first], node_of_vertex[second]);

    MeshDescription result = description;
    for (MeshDescription::Cell &cell : result.cells)
      for (int &node : cell.nodes)
        node = same.find(node);
    for (MeshDescription::Boundary &boundary : result.boundaries)
      for (std::array<int, 4> &face : boundary.members)
        for (int &node : face)
          node = same.find(node);
    return result;
  }

private:
  using Key = std::array<int, 4>;

  CellMap map_of(const std::vector<int> &nodes) const
  {
    std::vector<Point> points;
    for (const int node : nodes)
    {
      const Point &point = description.nodes.at(node);
      points.push_back({length_unit * point[0], length_unit * point[1], length_unit * point[2]});
    }
    return CellMap(points);
  }

  [[noreturn]] void refuse_cell(std::size_t cell, const std::string &reason) const
  {
    const MeshDescription::Cell &described = description.cells[cell];
    throw InputError({description.file, described.line},
                     "the cell at " + to_text(map_of(described.nodes).centre()) + " m " + reason);
  }

  void add_cell(const MeshDescription::Cell &described)
  {
    std::vector<int> nodes = described.nodes;
    if (nodes.size() != 8 && nodes.size() != 27)
      throw InputError({description.file, described.line}, "a cell must have 8 or 27 nodes");
    const int side = nodes.size() == 8 ? 2 : 3;
    const int sign = handedness(map_of(nodes));
    if (sign == 0)
      refuse_cell(mesh.cells.size(),
                  "is inverted or degenerate: its Jacobian vanishes or changes sign; mend the mesh there" +
                      std::string(side == 3 ? ", in Gmsh with 'Mesh.HighOrderOptimize = 2;'" : ""));
    if (sign < 0)
      for (auto row = nodes.begin(); row != nodes.end(); row += side)
        std::reverse(row, row + side);

    CoarseMesh::Cell cell{map_of(nodes), {}};
    for (int corner = 0; corner < 8; ++corner)
    {
      const auto index = unflatten(corner, {2, 2, 2});
      int &vertex = vertex_of_node[nodes[(side - 1) * flatten(index, {side, side, side})]];
      if (vertex < 0)
      {
        vertex = mesh.n_vertices();
        mesh.vertices.push_back(cell.map({1. * index[0], 1. * index[1], 1. * index[2]}).position);
      }
      cell.entities[2 * flatten(index, {3, 3, 3})] = vertex;
    }
    mesh.cells.push_back(cell);
  }

  /// The vertices at the corners of one of a cell's entities.
  static std::vector<int> corners_of(const CoarseMesh::Cell &cell, const std::array<int, 3> &index)
  {
    std::vector<int> corners;
    for (int corner = 0; corner < 8; ++corner)
    {
      const auto end = unflatten(corner, {2, 2, 2});
      const auto reaches = [&](int d) { return index[d] == 1 || index[d] == 2 * end[d]; };
      if (reaches(0) && reaches(1) && reaches(2))
        corners.push_back(cell.entities[2 * flatten(end, {3, 3, 3})]);
    }
    return corners;
  }

  static Key key_of(std::vector<int> corners)
  {
    corners.resize(4, -1);
    std::sort(corners.begin(), corners.end());
    return {corners[0], corners[1], corners[2], corners[3]};
  }

  void add_entities(std::size_t cell_index)
  {
    CoarseMesh::Cell &cell = mesh.cells[cell_index];
    for (int local = 0; local < 27; ++local)
    {
      const std::vector<int> corners = corners_of(cell, unflatten(local, {3, 3, 3}));
      if (corners.size() == 8)
        cell.entities[local] = mesh.n_entities++;
      else if (corners.size() > 1)
      {
        const auto [entry, is_new] = entity_of_key.emplace(key_of(corners), mesh.n_entities);
        cell.entities[local] = entry->second;
        mesh.n_entities += is_new ? 1 : 0;
        if (is_new && corners.size() == 2)
          mesh.edges.push_back({entry->second, {corners[0], corners[1]}});
      }
    }
    for (int normal = 0; normal < 3; ++normal)
      for (const int end : {0, 2})
        add_face(cell_index, normal, end);
  }

  void add_face(std::size_t cell_index, int normal, int end)
  {
    const CoarseMesh::Cell &cell = mesh.cells[cell_index];
    CoarseMesh::Face face{};
    for (int local = 0; local < 9; ++local)
    {
      // The two directions of the face and the outward normal are right-handed.
      std::array<int, 3> index{};
      index[normal] = end;
      index[(normal + (end == 2 ? 1 : 2)) % 3] = local % 3;
      index[(normal + (end == 2 ? 2 : 1)) % 3] = local / 3;
      face.entities[local] = cell.entity(index);
    }
    Point centre = {0.5, 0.5, 0.5};
    centre[normal] = end / 2.;
    face.centre = cell.map(centre).position;

    const auto [entry, is_new] = face_of_entity.emplace(face.entities[4], mesh.faces.size());
    if (is_new)
      mesh.faces.push_back(face);
    else if (CoarseMesh::Face &shared = mesh.faces[entry->second]; ++shared.n_cells > 2 || turn(shared) == turn(face))
      refuse_cell(cell_index, "or its neighbour is inverted: they overlap at their common face; mend the mesh there");
  }

  /// Which way the face's rim runs. Two cells that lie on opposite sides of it disagree.
  static bool turn(const CoarseMesh::Face &face)
  {
    std::array<int, 4> rim = {face.entities[0], face.entities[2], face.entities[8], face.entities[6]};
    std::rotate(rim.begin(), std::min_element(rim.begin(), rim.end()), rim.end());
    return rim[1] < rim[3];
  }

  int face_with(const std::array<int, 4> &nodes) const
  {
    std::vector<int> corners(4);
    std::transform(nodes.begin(), nodes.end(), corners.begin(), [&](int node) { return vertex_of_node.at(node); });
    const auto entity = entity_of_key.find(key_of(corners));
    const auto face = face_of_entity.find(entity == entity_of_key.end() ? -1 : entity->second);
    return face == face_of_entity.end() ? -1 : face->second;
  }

  void add_groups()
  {
    mesh.regions = description.regions;
    std::vector<bool> has_region(mesh.cells.size(), false);
    for (const auto &region : mesh.regions)
      for (const int cell : region.members)
        if (!has_region.at(cell))
        {
          mesh.cells[cell].region = region.number;
          has_region[cell] = true;
        }
    MeshDescription::Region rest; // region 0
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      if (!has_region[cell])
        rest.members.push_back(static_cast<int>(cell));
    if (!rest.members.empty())
      mesh.regions.push_back(rest);

    for (const MeshDescription::Boundary &boundary : description.boundaries)
    {
      mesh.boundaries.push_back({boundary.number, boundary.name, {}});
      for (const auto &nodes : boundary.members)
        mesh.boundaries.back().members.push_back(face_with(nodes));
    }
  }

  const MeshDescription &description;
  double length_unit;
  CoarseMesh &mesh;
  std::vector<int> vertex_of_node;
  std::map<Key, int> entity_of_key;
  std::map<int, int> face_of_entity;
};

CoarseMesh::CoarseMesh(const MeshDescription &description, double length_unit)
{
  CoarseMeshBuilder builder(description, length_unit, *this);
  builder.build();
  if (const auto pairs = half_open_seams(*this, description.file); !pairs.empty())
    *this = CoarseMesh(builder.merged(pairs), length_unit);
  else
    refuse_loose_contacts(*this, description.file);
}

std::vector<int> CoarseMesh::cells_of(const GroupList &list) const
{
  return members_of(regions, "region", list);
}

std::vector<int> CoarseMesh::faces_of(const GroupList &list) const
{
  for (const std::string &name : list.names)
    if (members_of(boundaries, "boundary", {{name}, list.location}).front() < 0)
      throw InputError(list.location,
                       "boundary '" + name +
                           "' has a face that belongs to no cell; is its volume missing from the mesh file?");
  return members_of(boundaries, "boundary", list);
}

std::vector<int> CoarseMesh::outer_faces_of(const GroupList &list) const
{
  for (const std::string &name : list.names)
    for (const int face : faces_of({{name}, list.location}))
      if (faces[face].n_cells > 1)
        throw InputError(list.location, "boundary '" + name + "' lies inside the domain at " +
                                            to_text(faces[face].centre) +
                                            " m; terminals and walls must be outer faces");
  return members_of(boundaries, "boundary", list);
}

std::pair<Point, Point> CoarseMesh::bounding_box() const
{
  Point lower = vertices[0];
  Point upper = lower;
  for (const Point &vertex : vertices)
    for (int d = 0; d < 3; ++d)
    {
      lower[d] = std::min(lower[d], vertex[d]);
      upper[d] = std::max(upper[d], vertex[d]);
    }
  return {lower, upper};
}

double CoarseMesh::extent() const
{
  const auto [lower, upper] = bounding_box();
  return std::max({upper[0] - lower[0], upper[1] - lower[1], upper[2] - lower[2]});
}

std::string CoarseMesh::list_groups() const
{
  const auto list = [](const Groups &groups)
  {
    std::vector<std::string> names;
    for (const auto &group : groups)
      names.push_back(group.name.empty() ? label(group) + (group.number == 0 ? " (in no group)" : "")
                                         : label(group) + " (" + std::to_string(group.number) + ")");
    return names.empty() ? "none" : list_some(names);
  };
  return "Regions: " + list(regions) + ". Boundaries: " + list(boundaries);
}

std::string CoarseMesh::region_name(int cell) const
{
  for (const auto &region : regions)
    if (region.number == cells[cell].region)
      return label(region);
  return {};
}

bool CoarseMesh::is_curved() const
{
  return std::any_of(cells.begin(), cells.end(), [](const Cell &cell) { return cell.map.is_curved(); });
}
} // namespace heaviside
