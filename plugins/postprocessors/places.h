#pragma once

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>
#include <heaviside/output/postprocessor.h>

namespace heaviside::postprocessors
{
/// Evaluates the fields at points that each have a member `place`. It is fastest if the points of a cell stand
/// together.
template <typename Points>
std::vector<FieldValues> evaluate(const Solution &solution, const Points &points)
{
  std::vector<FieldValues> values;
  for (auto point = points.begin(); point != points.end();)
  {
    const int cell = point->place.cell;
    std::vector<Point> references;
    for (; point != points.end() && point->place.cell == cell; ++point)
      references.push_back(point->place.reference);
    for (const FieldValues &value : solution.evaluate(cell, references))
      values.push_back(value);
  }
  return values;
}
} // namespace heaviside::postprocessors
