#pragma once

#include "mesh/mesh.h"

#include <filesystem>

namespace heaviside
{
/// `subsection Mesh`, and the way from it to a mesh.
class MeshInput
{
public:
  explicit MeshInput(Parameters parameters);

  /// Null unless the mesh is made from CAD.
  CadSource *cad() const { return dynamic_cast<CadSource *>(source.get()); }

  /// Takes over from a run that has left a checkpoint: its mesh file, whether it split its tetrahedra, and whether
  /// it subdivided its hexahedra.
  void resume_from(const std::filesystem::path &directory, bool was_split, bool was_subdivided);

  /// Refuses a mesh that would not fit into the memory once it is refined.
  std::unique_ptr<Mesh> create(double bytes_an_edge);

  /// The same cells as `mesh` from `create` has, but each as a coarse cell of its own; null if they are that already.
  std::unique_ptr<Mesh> subdivided(const Mesh &mesh);

  /// Indices have 32 bits, and the numbering takes eight for every three edges.
  static constexpr double most_edges = 7.5e8;
  /// In the output directory.
  static constexpr const char *kept_file_name = "mesh.msh";

  const std::unique_ptr<MeshSource> source;
  const double length_unit;
  const int global_refinements;
  const int degree;
  /// As by --validate.
  bool is_only_checked = false;

  /// After `create`: whether tetrahedra were split, and the contents of a mesh file that is to be kept, if there is
  /// one.
  bool is_split = false;
  std::string file_to_keep;
  bool is_subdivided = false;

private:
  MeshDescription describe();
  void mend(MeshDescription &description) const;
  void refuse_excess(const MeshDescription &description, double bytes_an_edge) const;
  Mesh::Projection projection() const;

  Parameters parameters;
  bool splits_tetrahedra;
  bool may_subdivide = true;
  std::filesystem::path kept_file;
};
} // namespace heaviside
