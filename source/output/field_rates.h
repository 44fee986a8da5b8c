#pragma once

#include "spaces/cell_field.h"

#include <heaviside/output/solution.h>

namespace heaviside
{
/// E' and B' = curl A' at some places, from the edge vectors of E' and A'.
std::vector<FieldRates> evaluate_rates(const Space &space, const LocalValues &field_rate,
                                       const LocalValues &potential_rate, const std::vector<Cells::Place> &places);
} // namespace heaviside
