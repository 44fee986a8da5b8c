#pragma once

#include "discretisation/discretisation.h"

#include <heaviside/problem/heat_model.h>

namespace heaviside
{
/// ρ c T' - div(k grad T) = loss. `heated_sides` tells for each coarse face, as an entity, how many heated cells it
/// has.
std::unique_ptr<HeatEquation> heat_conduction(const Discretisation &discretisation, const ThermalDomain &domain,
                                              const std::vector<int> &heated_sides, const ThermalSurfaces &surfaces);
} // namespace heaviside
