#pragma once

#include "mesh/cell_map.h"

#include <heaviside/mesh/mesh_source.h>

#include <limits>
#include <map>
#include <memory>

namespace heaviside
{
class OpenSpace;

/// The regions or boundaries that one parameter lists, by name or number, and where it stands in the input.
struct GroupList
{
  std::vector<std::string> names;
  Location location;
};

/// The *coarse mesh*: a conforming mesh in metres, of hexahedra or of tetrahedra and prisms, that has passed all
/// checks. Every rank holds all of it.
///
/// Its vertices, edges, faces and cells are numbered together as *entities*. The vertices come first, so a vertex's
/// index is its entity. Whatever is topological (walls, floating conductors, the tree) is worked out on the entities. A
/// *region* is a named group of cells, and a *boundary* a named group of faces.
class CoarseMesh
{
public:
  struct Cell
  {
    CellMap map;
    /// The cell's entities, in the order of `ReferenceCell::entities`. The first is a vertex.
    std::vector<int> entities;
    /// The number of the first region that holds the cell, or 0 if none does.
    int region = 0;

    const ReferenceCell &reference_cell() const { return map.reference_cell(); }
    int n_corners() const { return reference_cell().n_corners(); }
    int n_faces() const { return static_cast<int>(reference_cell().faces.size()); }

    /// The entities of a corner, of a face, and of the cell itself.
    int vertex(int corner) const { return entities[reference_cell().corner_places[corner]]; }
    int face(int index) const { return entities[reference_cell().faces[index].place]; }
    int interior() const { return entities[reference_cell().interior_place()]; }
  };

  struct Edge
  {
    int entity;
    std::array<int, 2> vertices;
  };

  struct Face
  {
    /// The entities round the face's rim: a vertex, an edge, the next vertex and so on. Last comes the face itself.
    std::vector<int> entities;
    Point centre;
    /// The cells that have the face, the lower first. An outer face has no second cell.
    int first_cell = 0;
    int second_cell = -1;

    bool is_outer() const { return second_cell < 0; }
    /// The cell on the other side from this one, or -1.
    int beyond(int cell) const { return cell == first_cell ? second_cell : first_cell; }
    int entity() const { return entities.back(); }
    int n_corners() const { return static_cast<int>(entities.size()) / 2; }
    /// The vertex at a corner. An index beyond the last corner wraps round.
    int vertex(int corner) const { return entities[2 * (corner % n_corners())]; }
  };

  using Groups = std::vector<MeshDescription::Group<int>>;

  /// The description must have been through `conform`. Cells that are inverted or overlap are refused. So are volumes
  /// that touch without sharing their nodes, unless the mesh `is_derived` from one that has passed that check.
  CoarseMesh(const MeshDescription &description, double length_unit, bool is_derived = false);

  /// The cells of the listed regions. Refuses unknown names, and empty regions; but not those that `hollow_out`
  /// has emptied, if they `may_be_left_out`.
  std::vector<int> cells_of(const GroupList &list, bool may_be_left_out = false) const;

  /// The indices into `faces` of the listed boundaries. Refuses unknown names.
  std::vector<int> faces_of(const GroupList &list) const;

  /// The edges and vertices round the faces that the listed boundaries have lost to `hollow_out`. They are what the two
  /// hidden boundaries with the numbers `rim_markers` have in common, and so follow every refinement.
  std::vector<int> rim_of(const GroupList &list) const;
  static std::array<int, 2> rim_markers(int boundary_number)
  {
    return {-2 * boundary_number - 1, -2 * boundary_number - 2};
  }

  /// The faces that `hollow_out` has laid bare: all, or those of the listed regions. Each region's are a hidden
  /// boundary with the number `solid_marker`.
  std::vector<int> faces_laid_bare(const std::optional<GroupList> &list = {}) const;
  static int solid_marker(int region_number) { return std::numeric_limits<int>::min() / 2 + region_number; }

  /// The entities of a *part*: a cell, or a face, whose index is counted on from the last cell's.
  const std::vector<int> &entities_of_part(std::size_t part) const
  {
    return part < cells.size() ? cells[part].entities : faces[part - cells.size()].entities;
  }

  /// Makes the cells of the open space's region exterior. It does nothing for null.
  void reach_out(std::shared_ptr<const OpenSpace> space);
  /// The far faces of the exterior cells; none without an open wall.
  std::vector<int> faces_at_infinity() const;
  bool is_exterior(int cell) const { return !nearness.empty() && cells[cell].region == exterior_region; }

  /// The true position and Jacobian at a point of a cell. Its own map gives them too, unless the cell is exterior.
  MappedPoint map(int cell, const Point &reference) const
  {
    return is_exterior(cell) ? map_exterior(cells[cell], reference) : cells[cell].map(reference);
  }

  /// For each entity, whether it is one of these faces, which are indices into `faces`.
  std::vector<bool> marked(const std::vector<int> &chosen) const;

  /// The name of a region that holds the cell, for messages.
  std::string region_name(int cell) const;

  /// The names and numbers of all regions and boundaries, as a sentence for the log.
  std::string list_groups() const;

  /// Every cell that holds a position, with the position's reference coordinates in that cell. A position on a face,
  /// an edge or a vertex lies in several. Exterior cells do not count.
  std::map<int, Point> locate(const Point &position) const;

  /// A face of a cell, by its index among the faces of the reference cell.
  const Face &face_of(int cell, int face) const { return face_at(cells[cell].face(face)); }
  const Face &face_at(int entity) const { return faces[face_index[entity]]; }
  int n_vertices() const { return static_cast<int>(vertices.size()); }
  bool has_hexahedra() const { return cells[0].reference_cell().shape == Shape::hexahedron; }
  /// The highest order of a curved cell, or 1.
  int geometry_order() const;
  /// The lower and the upper corner of the box round the vertices, without those beyond an open wall.
  std::pair<Point, Point> bounding_box() const;
  /// The longest side of the bounding box.
  double extent() const;

  std::vector<Point> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  std::vector<Cell> cells;
  int n_entities = 0;
  /// For each entity, its index into `faces`, or -1 if it is no face.
  std::vector<int> face_index;

  /// The members of a region are indices into `cells`.
  Groups regions;
  /// The members of a boundary are indices into `faces`, or -1 for a face of the file that belongs to no cell.
  Groups boundaries;

  /// Null unless the mesh has an open wall.
  std::shared_ptr<const OpenSpace> open_space;

private:
  MappedPoint map_exterior(const Cell &cell, const Point &reference) const;

  /// With an open wall: the nearness of each vertex, which is 1 within the wall, and the number of the exterior region.
  std::vector<double> nearness;
  int exterior_region = 0;

  /// An R-tree of boxes round the cells. `locate` builds it when it is first called.
  struct SearchTree;
  mutable std::shared_ptr<const SearchTree> search_tree;
};
} // namespace heaviside
