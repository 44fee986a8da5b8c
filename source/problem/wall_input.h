#pragma once

#include "mesh/coarse_mesh.h"

#include <heaviside/problem/wall.h>

namespace heaviside
{
/// The condition on some faces, as the input states it. Outer faces that nothing names are *insulating*: the tangential
/// A there is the surface gradient of a free ψ, so neither flux nor current crosses them.
struct WallInput
{
  enum class Condition
  {
    /// The tangential A is zero. This is the paper's Dirichlet condition.
    flux_parallel,
    /// The tangential A is free, so that H × n = 0. This is the paper's Neumann condition.
    magnetic,
    /// The kinds of Wall. An admittance is lossy or absorbing.
    admittance,
    perfect_conductor,
    open
  };

  Condition condition;
  /// The subsection's name, and the name in messages: "the wall 'foil'".
  std::string name;
  std::string description;
  GroupList boundary;
  /// Null for the flux-parallel and the magnetic wall.
  std::unique_ptr<Wall> model;

  bool leaves_out_solids() const { return model && model->faces() == Wall::Faces::outer_or_solid; }
  bool is_absorbing() const { return model && model->kind() == Wall::Kind::absorbing; }

  /// The listed faces. Refuses those on which the wall may not lie. An open wall's are inner faces once the mesh has
  /// been through `shaped_by_walls`.
  std::vector<int> faces(const CoarseMesh &mesh) const;

  Wall::Shape shape(const CoarseMesh &mesh) const;
};

/// Reads `subsection Walls`.
std::vector<WallInput> read_walls(Parameters parameters);

/// The mesh without the solids that the walls leave out, and with exterior cells beyond the open walls.
CoarseMesh shaped_by_walls(CoarseMesh mesh, const std::vector<WallInput> &walls);
} // namespace heaviside
