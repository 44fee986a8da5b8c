#pragma once

#include "discretisation/discretisation.h"

#include <heaviside/problem/heat_model.h>

namespace heaviside
{
/// The equation ρ c T' - div(k grad T) = loss, in the node functions of the heated cells. `heated_sides` tells how many
/// heated cells border on each face of the coarse mesh; it is indexed by entity.
std::unique_ptr<HeatEquation> heat_conduction(const Discretisation &discretisation, const ThermalDomain &domain,
                                              const std::vector<int> &heated_sides, const ThermalSurfaces &surfaces);
} // namespace heaviside
