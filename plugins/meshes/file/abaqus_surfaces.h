#pragma once

#include "abaqus_sets.h"

namespace heaviside::mesh_file
{
/// The surfaces of an Abaqus file: named lists of faces, which become the mesh's boundaries.
class AbaqusSurfaces
{
public:
  /// The corner nodes of a face. A triangle has -1 for its fourth.
  using Face = std::array<int, 4>;

  /// `cells` are the mesh's, with their nodes in Abaqus's order. More may be added between two calls of `read`.
  AbaqusSurfaces(AbaqusCursor &cursor, const AbaqusAssembly &assembly, AbaqusSets &sets,
                 const std::vector<MeshDescription::Cell> &cells)
    : cursor(cursor)
    , assembly(assembly)
    , sets(sets)
    , cells(cells)
  {
  }

  /// Reads a block *SURFACE of the instance that `sets` has entered. A surface that is not made of elements is passed
  /// over.
  void read(const Block &block, const std::string &instance);

  /// Whether a set only lists the cells under one side of a surface, as SS1_S3 does. Such a set is no region.
  bool is_scaffolding(const std::string &set) const;

  /// The surfaces of all instances, under the names that they have in the mesh.
  NamedGroups<Face> named;

private:
  /// The faces of a block whose lines each name elements, and perhaps their side, such as S3. Without a side, a cell
  /// gives its free faces.
  std::vector<Face> listed_faces(const Block &block);
  /// The faces of a block that asks for the union, the intersection or the difference of earlier surfaces.
  std::vector<Face> combined_faces(const Block &block, const std::string &instance);
  Face face_of(const std::vector<int> &nodes, const std::string &side) const;
  /// Whether only one cell has the face.
  bool is_free(const Face &face);

  AbaqusCursor &cursor;
  const AbaqusAssembly &assembly;
  AbaqusSets &sets;
  const std::vector<MeshDescription::Cell> &cells;
  /// How many of the first `n_counted_cells` have each face, by its sorted corners.
  std::map<Face, int> cells_at_face;
  std::size_t n_counted_cells = 0;
  /// The names of the sets that are scaffolding, in capitals.
  std::set<std::string> scaffolding;
};
} // namespace heaviside::mesh_file
