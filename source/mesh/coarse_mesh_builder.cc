#include "base/disjoint_sets.h"
#include "mesh/contacts.h"
#include "mesh/described_cell.h"

#include <heaviside/base/log.h>

#include <boost/container_hash/hash.hpp>

#include <unordered_map>
#include <utility>

namespace heaviside
{
namespace
{
/// Fills a CoarseMesh from a description. It finds the entities that cells share, and refuses cells that do not fit
/// together. Checkpoints rely on the order in which it numbers the entities.
class Builder
{
public:
  Builder(const MeshDescription &description, double length_unit, CoarseMesh &mesh)
    : description(description)
    , length_unit(length_unit)
    , mesh(mesh)
    , vertex_of_node(description.nodes.size(), -1)
  {
    mesh.cells.reserve(description.cells.size());
    entity_of_key.reserve(4 * description.cells.size());
    for (const MeshDescription::Cell &cell : description.cells)
      add_cell(cell);
    mesh.n_entities = mesh.n_vertices();
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      add_entities(cell);
    add_groups();
  }

  /// A copy of the description in which the two vertices of each pair are one node.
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
          node = node < 0 ? node : same.find(node);
    return result;
  }

private:
  [[noreturn]] void refuse_cell(std::size_t cell, const std::string &reason) const
  {
    const MeshDescription::Cell &described = description.cells[cell];
    throw InputError({description.file, described.line},
                     "the cell at " + to_text(length_unit * map_of(description, described.nodes).centre()) + " m " +
                         reason);
  }

  /// The nodes of a cell in the order that gives it the other handedness.
  static std::vector<int> mirrored(const CellMap &map, const std::vector<int> &nodes)
  {
    const ReferenceCell &cell = map.reference_cell();
    std::vector<int> result;
    for (const auto &[i, j, k] : cell.lattice(map.order()))
      result.push_back(nodes[cell.lattice_index(
          cell.shape == Shape::hexahedron ? LatticePoint{map.order() - i, j, k} : LatticePoint{j, i, k}, map.order())]);
    return result;
  }

  /// Adds a cell and its new vertices. A left-handed cell is mirrored, so that every Jacobian is positive.
  void add_cell(const MeshDescription::Cell &described)
  {
    std::vector<int> nodes = described.nodes;
    CellMap map = map_of(description, nodes, length_unit);
    if (const auto [least, largest] = map.determinant_range(); largest < 1e-12 * least && largest < 0)
      map = map_of(description, nodes = mirrored(map, nodes), length_unit);
    else if (!(least > 1e-12 * largest))
      refuse_cell(mesh.cells.size(),
                  "is inverted or degenerate: its Jacobian vanishes or changes sign; mend the mesh there");

    const ReferenceCell &reference = map.reference_cell();
    CoarseMesh::Cell &cell =
        mesh.cells.emplace_back(CoarseMesh::Cell{std::move(map), std::vector<int>(reference.entities.size())});
    for (int corner = 0; corner < reference.n_corners(); ++corner)
    {
      int &vertex = vertex_of_node[nodes[reference.corner_index(corner, cell.map.order())]];
      if (vertex < 0)
      {
        vertex = mesh.n_vertices();
        mesh.vertices.push_back(cell.map.corner(corner));
      }
      cell.entities[reference.corner_places[corner]] = vertex;
    }
  }

  /// Numbers the edges and faces of a cell that no earlier cell has, and its interior.
  void add_entities(std::size_t cell_index)
  {
    CoarseMesh::Cell &cell = mesh.cells[cell_index];
    const ReferenceCell &reference = cell.reference_cell();
    for (int place = 0; place < static_cast<int>(cell.entities.size()); ++place)
    {
      if (place == reference.interior_place())
      {
        cell.entities[place] = mesh.n_entities++;
        continue;
      }
      CornerNumbers vertices = {-1, -1, -1, -1};
      int count = 0;
      for (int corner = 0; corner < reference.n_corners(); ++corner)
        if (reference.has_corner(place, corner))
          vertices[count++] = cell.vertex(corner);
      if (count == 1)
        continue;
      const auto [entry, is_new] = entity_of_key.try_emplace(sorted(vertices), mesh.n_entities);
      cell.entities[place] = entry->second;
      mesh.n_entities += is_new ? 1 : 0;
      if (is_new && count == 2)
        mesh.edges.push_back({entry->second, {vertices[0], vertices[1]}});
    }
    mesh.face_index.resize(mesh.n_entities, -1);
    for (const ReferenceCell::Face &face : reference.faces)
      add_face(cell_index, face);
  }

  void add_face(std::size_t cell_index, const ReferenceCell::Face &side)
  {
    const CoarseMesh::Cell &cell = mesh.cells[cell_index];
    CoarseMesh::Face face{{}, cell.map(side.centre).position, static_cast<int>(cell_index)};
    face.entities.reserve(2 * side.rim.size() + 1);
    for (std::size_t index = 0; index < side.rim.size(); ++index)
    {
      const int corner = side.rim[index];
      const int next = side.rim[(index + 1) % side.rim.size()];
      face.entities.push_back(cell.vertex(corner));
      face.entities.push_back(cell.entities[cell.reference_cell().place_of(1U << corner | 1U << next)]);
    }
    face.entities.push_back(cell.entities[side.place]);

    if (int &index = mesh.face_index[face.entity()]; index < 0)
    {
      index = static_cast<int>(mesh.faces.size());
      mesh.faces.push_back(std::move(face));
    }
    else if (CoarseMesh::Face &shared = mesh.faces[index];
             std::exchange(shared.second_cell, cell_index) >= 0 || turn(shared) == turn(face))
      refuse_cell(cell_index, "or its neighbour is inverted: they overlap at their common face; mend the mesh there");
  }

  /// Whether the face's rim runs from its lowest vertex to the lower of that vertex's two neighbours. Two cells that
  /// lie on opposite sides of the face must give opposite answers.
  static bool turn(const CoarseMesh::Face &face)
  {
    int lowest = 0;
    for (int corner = 1; corner < face.n_corners(); ++corner)
      lowest = face.vertex(corner) < face.vertex(lowest) ? corner : lowest;
    return face.vertex(lowest + 1) < face.vertex(lowest + face.n_corners() - 1);
  }

  /// The index of the face with these corner nodes, or -1 if no cell has it.
  int face_with(CornerNumbers nodes) const
  {
    for (int &node : nodes)
      if (node >= 0 && (node = vertex_of_node.at(node)) < 0)
        return -1;
    const auto entity = entity_of_key.find(sorted(nodes));
    return entity == entity_of_key.end() ? -1 : mesh.face_index[entity->second];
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
  std::unordered_map<CornerNumbers, int, boost::hash<CornerNumbers>> entity_of_key;
};
} // namespace

CoarseMesh::CoarseMesh(const MeshDescription &description, double length_unit, bool is_derived)
{
  const Builder builder(description, length_unit, *this);
  if (is_derived)
    return;
  if (const auto pairs = half_open_seams(*this, description.file); !pairs.empty())
    *this = CoarseMesh(builder.merged(pairs), length_unit);
  else
    refuse_loose_contacts(*this, description.file);
}
} // namespace heaviside
