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

/// Returns one potential for each component of the applied field. It is B₀ × (x - centre) / 2, plus the gradient that
/// makes it normal to the planes of symmetry: the flux-parallel walls that conductors or coils touch. Any tangential A₀
/// there would act as a voltage from outside. Warns if no gradient can do that, because the field is not parallel to
/// such a wall.
std::array<AppliedPotential, 3> applied_potentials(const Source::AppliedField &field, const ProblemInput &input,
                                                   const CoarseMesh &mesh, const Media &media,
                                                   const Boundaries &boundaries);
} // namespace heaviside
