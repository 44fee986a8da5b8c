#pragma once

#include "discretisation/discretisation.h"
#include "problem/jumps.h"

#include <heaviside/simulation/analysis.h>

namespace heaviside
{
/// Warns of what would make a result inaccurate without any sign: a skin depth or a wavelength that the cells cannot
/// hold, and degree 1 on distorted cells. `signals` are the drives. Returns whether it warned of a skin depth.
bool warn_of_coarse_mesh(const Discretisation &discretisation, const Schedule &schedule,
                         const std::vector<Jumps::Signal> &signals);

/// Warns of a skin depth that the cells cannot hold, given a frequency for each material, and returns whether it did.
/// Set `names_frequency` if the advice must name the frequency, because the refinement's default would not do.
bool warn_of_skin(const Discretisation &discretisation, const std::vector<double> &frequencies, bool names_frequency);

/// Warns if straight cells cut more than 1 % off a conductor or an electrode that seems to be round. No refinement
/// mends that.
void warn_of_faceting(const Discretisation &discretisation);

/// Warns if conductors touch only along an edge or at a point. The mesh alone then decides that contact's resistance.
void warn_of_pinched_contacts(const Discretisation &discretisation);

/// Warns of walls whose laws do not hold throughout the run.
void warn_of_walls(const Discretisation &discretisation, const Schedule &schedule,
                   const std::vector<Jumps::Signal> &signals);
} // namespace heaviside
