#pragma once

#include "mesh/geometry.h"

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// Groups of the mesh as the input lists them.
struct GroupList
{
  std::vector<std::string> names;
  Location location;
};

/// The mesh before refinement, checked, in metres. Every rank has all of it.
///
/// Its vertices, edges, faces and cells are numbered together as *entities*, the vertices first. Refinement changes
/// no topology, so whatever is topological (walls, floating conductors, the tree) is worked out on these entities.
class CoarseMesh
{
public:
  struct Cell
  {
    CellMap map;
    /// Its own entities as a 3 x 3 x 3 box: index 0 or 2 in a direction is that end, index 1 the stretch between.
    std::array<int, 27> entities;
    /// The number of its first region.
    int region = 0;

    int vertex(int corner) const { return entities[2 * flatten(unflatten(corner, {2, 2, 2}), {3, 3, 3})]; }
    int entity(const std::array<int, 3> &index) const { return entities[flatten(index, {3, 3, 3})]; }
  };

  /// Where a cell's faces stand among its entities.
  static constexpr std::array<int, 6> face_places = {12, 14, 10, 16, 4, 22};

  struct Edge
  {
    int entity;
    std::array<int, 2> vertices;
  };

  struct Face
  {
    /// Its closure as a 3 x 3 square, like a cell's entities.
    std::array<int, 9> entities;
    Point centre;
    int n_cells = 1;
  };

  CoarseMesh(const MeshDescription &description, double length_unit);

  /// The cells of the listed regions. Refuses unknown names.
  std::vector<int> cells_of(const GroupList &list) const;

  /// The faces of the listed boundaries. Refuses unknown names.
  std::vector<int> faces_of(const GroupList &list) const;

  /// The same, and refuses faces inside the domain.
  std::vector<int> outer_faces_of(const GroupList &list) const;

  /// The name of a region that holds the cell, for messages.
  std::string region_name(int cell) const;

  /// For the log.
  std::string list_groups() const;

  int n_vertices() const { return static_cast<int>(vertices.size()); }
  bool is_curved() const;
  std::pair<Point, Point> bounding_box() const;
  /// The box's longest side.
  double extent() const;

  std::vector<Point> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  std::vector<Cell> cells;
  int n_entities = 0;

private:
  std::vector<MeshDescription::Group<int>> regions;
  /// Their members are indices into `faces`, or -1 for one that belongs to no cell.
  std::vector<MeshDescription::Group<int>> boundaries;

  friend class CoarseMeshBuilder;
};
} // namespace heaviside
