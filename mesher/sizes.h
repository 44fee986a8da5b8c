#pragma once

#include "samples.h"
#include "size_field.h"

#include <map>

namespace heaviside::mesher
{
/// Chooses the sizes of the cells from the curvature, the gaps, the thin parts and the sharp edges, and multiplies them
/// by `factor`. A simple model gets finer cells than an intricate one, since it can afford them. `face_sizes` has the
/// user's own limits, by the number of the face.
SizeField choose_sizes(const Model &model, const std::vector<Sample> &samples, double factor,
                       const std::map<int, double> &face_sizes);
} // namespace heaviside::mesher
