#pragma once

#include "problem/boundaries.h"
#include "problem/media.h"

namespace heaviside
{
/// A vector potential of a uniform field of one tesla:  A₀ = offset + slope (x - centre).
struct AppliedPotential
{
  Point centre{};
  Point offset{};
  Tensor slope{};

  Point operator()(const Point &position) const { return offset + times(slope, position - centre); }
};

/// For each entity, whether it lies on a *shield*: a wall piece that is all metal, and that is a perfect conductor or
/// lies within the domain. The applied flux does not pass it, so A₀ is zero there.
std::vector<bool> find_shields(const ProblemInput &input, const CoarseMesh &mesh, const Boundaries &boundaries);

/// Returns one potential for each component of the applied field. It is B₀ × (x - centre) / 2, plus the gradient that
/// makes it normal to the planes of symmetry: the flux-parallel walls that conductors or coils touch, and the perfect
/// conductors that are no shields. Any tangential A₀
/// there would act as a voltage from outside. Warns if no gradient can do that, because the field is not parallel to
/// such a wall.
std::array<AppliedPotential, 3> applied_potentials(const Source::AppliedField &field, const ProblemInput &input,
                                                   const CoarseMesh &mesh, const Media &media,
                                                   const Boundaries &boundaries);
} // namespace heaviside
