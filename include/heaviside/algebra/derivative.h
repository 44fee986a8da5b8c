#pragma once

#include <heaviside/algebra/vector.h>

namespace heaviside
{
/// An integrator's formula for a time derivative of the unknown y: factor * y + offset.
struct Derivative
{
  Complex factor = 0;
  Vector offset;

  Vector of(const Vector &value) const { return std::move(Vector(offset).add(factor, value)); }
};
} // namespace heaviside
