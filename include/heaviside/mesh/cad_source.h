#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// A mesh source that knows the true shape of the parts, as from a CAD file, and whose mesh is costly to make.
///
/// It hands over its mesh as the contents of a file, in any format that it can read back. The core stores that file in
/// the output directory, so that a resumed run has the same mesh. When the core refines tetrahedra, it lets the source
/// move the new nodes onto the true surfaces. Register the class in the family MeshSource. The core calls each function
/// on every rank, and all ranks must get the same result.
///
/// If boundary 1 is a sphere round the origin, `project` comes to this:
///
/// \code
/// void project_onto_sphere(std::vector<CadSource::SurfacePoint> &points, double radius)
/// {
///   for (auto &[position, boundaries] : points)
///     if (boundaries == std::vector<int>{1})
///     {
///       const double factor = radius / std::hypot(position[0], position[1], position[2]);
///       position = {factor * position[0], factor * position[1], factor * position[2]};
///     }
/// }
/// \endcode
class CadSource : public MeshSource
{
public:
  /// What the rest of the input says that bears on meshing.
  struct Context
  {
    /// The input's `Length unit`, in m. All coordinates of a mesh source are in this unit.
    double length_unit = 1;
    /// The names of the boundaries on which terminals lie, if those should be outer faces.
    std::vector<std::string> terminal_boundaries;
    /// The names of the boundaries that walls, ports and the other terminals have.
    std::vector<std::string> wall_boundaries;
    /// Whether the input has a LayerCriterion, for which the core may lay prisms under the surfaces.
    bool gets_layers = false;
    /// Whether the input has an open wall.
    bool is_open = false;
  };
  /// The core fills this in after the constructor, before any other call. For `describe` it sets only the length unit.
  Context context;

  /// Meshes the parts, and returns the contents of a mesh file.
  virtual std::string make_mesh_file() const = 0;
  /// Returns the mesh that such contents describe. `path` names the file in messages only.
  virtual MeshDescription read_mesh_file(const std::string &path, std::string contents) const = 0;

  /// Makes the mesh file and reads it back.
  MeshDescription create() const override { return read_mesh_file("the mesh", make_mesh_file()); }

  /// Lists the solids and their faces in the log, for `--validate`. Unless `faces_file` is empty, it also writes the
  /// faces to that file for ParaView.
  virtual void describe(const std::string &faces_file) const = 0;

  /// A node of the mesh that belongs on a true surface.
  struct SurfacePoint
  {
    /// The node's position, in the length unit.
    Point position{};
    /// The numbers of the mesh's boundaries on which the node lies.
    std::vector<int> boundaries;
  };

  /// Moves each point onto the true surfaces that its boundaries stand for.
  virtual void project(std::vector<SurfacePoint> &points) const = 0;
};
} // namespace heaviside
