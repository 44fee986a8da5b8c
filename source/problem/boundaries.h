#pragma once

#include "mesh/topology.h"
#include "problem/electrodes.h"
#include "problem/face_claims.h"

namespace heaviside
{
/// The terminals, lumped ports and walls on the mesh. An argument `terminal` is an index into the input's terminals,
/// which include the lumped ports.
///
/// An outer face is *free* if the tangential A on it is: on a magnetic wall, under a surface admittance, and on a
/// port's sheet. A *wall piece* is a connected set of the other outer faces and of electrodes. No magnetic flux crosses
/// it, so the tangential A on it is the surface gradient of a scalar ψ.
///
/// A terminal's current returns along the wall piece of the ground. If it lies on another piece, as an inner terminal
/// does, the current returns *through space*, as a gradient field, which makes no magnetic field of its own. So does
/// that of a lumped port between contacts.
class Boundaries
{
  /// It comes first, so that a face with two conditions is refused as that.
  FaceClaims claims;

public:
  Boundaries(const ProblemInput &input, const CoarseMesh &mesh, const Media &media, bool has_magnetic_step);

  /// Refuses terminals whose voltage the magnetic step cannot tell.
  void check_for_magnetic_step() const;

  /// Refuses terminals whose current has no way back along the boundary. `circuits` numbers, by entity, the parts of
  /// the domain within which current flows; if it is empty, current flows everywhere.
  void check_return_paths(const std::vector<int> &circuits) const;

  /// The surfaces on which φ is constant.
  const std::vector<Equipotential> &equipotentials() const { return electrodes.surfaces; }

  /// The surfaces on which ψ is constant: the electrodes, then the flux-parallel part of each wall piece. The terminals
  /// keep their indices.
  ///
  /// On a piece without terminals that constant is free, since its gradient lies in the kernel of the curl.
  std::vector<Equipotential> electrodes_and_flux_parallel_walls() const;

  /// Returns `electrodes_and_flux_parallel_walls`, with ψ also fixed at one place of each wall piece that has no given
  /// value.
  std::vector<Equipotential> grounded_walls() const;

  /// Returns each wall piece as one surface with a free value.
  std::vector<Equipotential> wall_pieces() const;

  /// The faces of the flux-parallel walls, and those of the magnetic walls, in ascending order.
  const std::vector<int> &flux_parallel() const { return claims.flux_parallel; }
  const std::vector<int> &magnetic() const { return claims.magnetic; }
  bool has_free_faces() const { return !claims.free.empty(); }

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

  /// Whether an entity lies on an electrode.
  bool is_electrode(int entity) const { return electrodes.electrode_at[entity] >= 0; }

  bool is_cut(std::size_t terminal) const { return electrodes.ends[terminal].is_cut(); }
  bool returns_through_space(std::size_t terminal) const { return through_space[terminal]; }
  /// Whether the fields are given the terminal's current, and not its voltage. If its supply gives the voltage, the
  /// current is then an unknown: see Port.
  bool is_current_driven(std::size_t terminal) const;

  /// A path within a wall piece, from a fixed electrode to this terminal. The line integral of A along it is ψ.
  std::vector<DirectedEdge> path_to(std::size_t terminal) const;

  Electrodes electrodes;
  /// The electrode to which currents return through space, or -1 if there is none.
  int ground = -1;

private:
  void find_wall_pieces();
  void find_returns();
  void refuse_missing_ground() const;
  void refuse_split_electrode(std::size_t terminal, int electrode) const;
  /// A point at which an electrode touches a flux-parallel wall, if it does.
  std::optional<Point> on_flux_parallel_wall(int electrode) const;
  /// The electrodes at which a terminal's current enters or leaves, without the ground.
  std::vector<int> electrodes_of(std::size_t terminal) const;
  int piece_of(int electrode) const { return wall_piece_at[electrodes.vertices[electrode]]; }

  const ProblemInput &input;
  const CoarseMesh &mesh;
  /// For each entity, the number of the wall piece and of the connected piece of the domain on which it lies, or -1.
  std::vector<int> wall_piece_at;
  std::vector<int> domain_piece_at;
  std::vector<bool> through_space;
};
} // namespace heaviside
