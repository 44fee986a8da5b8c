#include "problem/terms.h"

#include "parameters/blame.h"
#include "spaces/faces.h"

#include <heaviside/base/log.h>

#include <cmath>

namespace heaviside
{
namespace
{
/// In a transient each pole costs fields, and a phasor gets them for nothing.
constexpr double tolerance_in_time = 1e-3;
constexpr double tolerance_of_phasors = 1e-6;
/// Phasors take the same poles whatever the sweep, so they reach up to this frequency, in Hz.
constexpr double highest_phasor = 1e13;

std::vector<Wall::Pole> poles_of(const Media::Admittance &admittance, const ProblemInput &input)
{
  const WallInput &wall = admittance.wall;
  std::vector<Wall::Pole> poles =
      blaming(*wall.model,
              [&]
              {
                return input.has_memory
                           ? wall.model->poles(admittance.shape, input.highest_frequency, tolerance_in_time)
                           : wall.model->poles(admittance.shape, highest_phasor, tolerance_of_phasors);
              });
  double sum = poles.empty() ? 1 : 0;
  for (const Wall::Pole &pole : poles)
    sum += pole.weight > 0 && pole.time_constant >= 0 && std::isfinite(pole.time_constant) ? pole.weight : HUGE_VAL;
  if (!(std::abs(sum - 1) < 1e-9))
    throw InputError(wall.boundary.location,
                     "the poles of " + wall.description +
                         " must have positive weights that add up to 1, and no negative time constant");
  return poles;
}
} // namespace

void add_wall_terms(const ProblemInput &input, const Space &space, const Media &media, Terms &terms)
{
  const CoarseMesh &coarse = space.mesh.coarse();
  for (const Media::Admittance &admittance : media.admittances)
  {
    // An inner face is integrated from its first cell alone.
    const std::vector<bool> is_on_wall = coarse.marked(admittance.faces);
    const auto counts = [&](int cell, int face) { return is_on_wall[face] && coarse.face_at(face).first_cell == cell; };
    const auto conductance = [&](int cell, const Point &position)
    { return media.conductance(admittance, cell, position); };
    terms.add(Term::conduction, admittance.wall.name, space, face_integral(space, counts, conductance)).poles =
        poles_of(admittance, input);
  }
  if (media.has_far_space)
    terms.add(Term::displacement, "", space, {Integrand::mass, media.far_permittivity}).is_electric_only = true;
}
} // namespace heaviside
