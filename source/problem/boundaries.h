#pragma once

#include "mesh/topology.h"
#include "problem/problem_input.h"
#include "spaces/potential_basis.h"

namespace heaviside
{
/// The terminals and walls on the mesh. Each outer face has exactly one condition.
///
/// A *wall piece* is a connected set of outer faces that are not magnetic walls, terminals included. No magnetic flux
/// crosses it, so the tangential A on it is the surface gradient of a scalar ψ.
class Boundaries
{
public:
  Boundaries(const ProblemInput &input, const CoarseMesh &mesh);

  /// Refuses terminals whose voltage the magnetic step cannot tell.
  void check_for_magnetic_step() const;

  /// Refuses terminals whose current has no way back along the boundary. `circuits` numbers, by entity, the parts of
  /// the domain within which current flows; if it is empty, current flows everywhere.
  void check_return_paths(const std::vector<int> &circuits) const;

  /// The surfaces on which φ is constant: one for each terminal, in the order of the .prm file.
  const std::vector<Equipotential> &terminals() const { return terminal_surfaces; }

  /// The surfaces on which ψ is constant: the terminals, then the flux-parallel part of each wall piece.
  ///
  /// On a piece without terminals that constant is free, since its gradient lies in the kernel of the curl.
  std::vector<Equipotential> terminals_and_flux_parallel_walls() const;

  /// Returns `terminals_and_flux_parallel_walls`, with ψ also fixed at one place of each wall piece that has no given
  /// value.
  std::vector<Equipotential> grounded_walls() const;

  /// Returns each wall piece as one surface with a free value.
  std::vector<Equipotential> wall_pieces() const;

  /// The faces of the flux-parallel walls, and those of the magnetic walls, in ascending order.
  const std::vector<int> &flux_parallel() const { return faces_of_kind[static_cast<int>(Wall::Kind::flux_parallel)]; }
  const std::vector<int> &magnetic() const { return faces_of_kind[static_cast<int>(Wall::Kind::magnetic)]; }

  /// For each entity, whether it is a face of a magnetic or flux-parallel wall, beyond which the model goes on as its
  /// mirror image.
  std::vector<bool> is_mirror() const;
  /// Whether two faces lie on the same wall piece.
  bool share_a_wall(int first, int second) const
  {
    return wall_piece_at[mesh.faces[first].entities[0]] == wall_piece_at[mesh.faces[second].entities[0]];
  }
  /// For each entity, whether it lies on a wall piece.
  std::vector<bool> is_wall() const;

  /// Whether an entity lies on a terminal.
  bool is_terminal(int entity) const { return terminal_at[entity] >= 0; }

  /// A path within a wall piece, from a voltage-driven terminal to this one. The line integral of A along it is ψ.
  std::vector<DirectedEdge> path_to(std::size_t terminal) const;

private:
  void refuse_touching_terminals();
  void refuse_missing_ground() const;
  int vertex_of(std::size_t terminal) const;

  const ProblemInput &input;
  const CoarseMesh &mesh;
  std::vector<Equipotential> terminal_surfaces;
  /// The faces that the input names, for each Wall::Kind.
  std::array<std::vector<int>, 3> faces_of_kind;
  /// For each entity, the number of the terminal, of the wall piece and of the connected piece of the domain on which
  /// it lies, or -1.
  std::vector<int> terminal_at;
  std::vector<int> wall_piece_at;
  std::vector<int> domain_piece_at;
};
} // namespace heaviside
