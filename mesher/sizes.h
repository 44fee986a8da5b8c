#pragma once

#include "samples.h"
#include "size_field.h"

#include <map>

namespace heaviside::mesher
{
/// Sizes by curvature, gaps, thin parts and sharp edges, times `factor`. A simple model gets finer cells than an
/// intricate one, since it can afford them. `face_sizes` has the user's own limits, by face number.
SizeField choose_sizes(const Model &model, const std::vector<Sample> &samples, double factor,
                       const std::map<int, double> &face_sizes);
} // namespace heaviside::mesher
