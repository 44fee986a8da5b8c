#pragma once

#include <heaviside/mesh/mesh_source.h>

namespace heaviside
{
/// A mesh source that knows the true shape of the parts, and whose mesh is worth keeping. The core stores that mesh in
/// the output directory, and a resumed run reads it from there. Every rank calls each function.
class CadSource : public MeshSource
{
public:
  /// What the core knows and the source needs. It is set before any other call.
  struct Context
  {
    /// In metres.
    double length_unit = 1;
    /// The names of the boundaries on which terminals lie, and of those that are walls.
    std::vector<std::string> terminal_boundaries;
    std::vector<std::string> wall_boundaries;
    /// Whether a criterion asks for layers of prisms.
    bool gets_layers = false;
  };
  Context context;

  /// The contents of a mesh file, and the mesh that such contents describe.
  virtual std::string make_mesh_file() const = 0;
  virtual MeshDescription read_mesh_file(const std::string &path, std::string contents) const = 0;

  MeshDescription create() const override { return read_mesh_file("the mesh", make_mesh_file()); }

  /// Lists the solids and their faces in the log. Unless `faces_file` is empty, writes the faces there for ParaView.
  virtual void describe(const std::string &faces_file) const = 0;

  struct SurfacePoint
  {
    /// In the length unit.
    Point position{};
    /// The numbers of the mesh's boundaries on which it lies.
    std::vector<int> boundaries;
  };

  /// Moves each point onto the true surfaces that its boundaries stand for.
  virtual void project(std::vector<SurfacePoint> &points) const = 0;
};
} // namespace heaviside
