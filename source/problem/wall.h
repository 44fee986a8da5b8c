#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
class Space;
struct Terms;

/// The condition on some outer faces that are no terminal. Faces that no wall names are insulating.
///
/// A wall with a law of its own, such as a surface admittance, derives from this class and adds its term. Both steps,
/// the gauges, the losses and the reduced model then include it.
class Wall
{
public:
  /// What the wall demands of the tangential part of A.
  enum class Kind
  {
    /// It is the surface gradient of a free ψ, so neither flux nor current crosses the wall.
    insulating,
    /// It is zero. This is the paper's Dirichlet condition.
    flux_parallel,
    /// It is free, so that H × n = 0. This is the paper's Neumann condition.
    magnetic
  };

  Wall(Kind kind, std::string description, GroupList boundary)
    : kind(kind)
    , description(std::move(description))
    , boundary(std::move(boundary))
  {
  }
  virtual ~Wall() = default;

  virtual void add_terms(const Space & /*space*/, Terms & /*terms*/) const {}

  const Kind kind;
  /// Its name in messages: "the magnetic wall".
  const std::string description;
  const GroupList boundary;
};
} // namespace heaviside
