#pragma once

#include <heaviside/algebra/vector.h>

namespace heaviside
{
/// A time integrator's formula for a derivative of the unknown y, in terms of the y that is about to be solved for:
///
///     y' (or y'') = factor y + offset
///
/// The offset holds all that is known from earlier times. Put into a differential equation, the formula leaves an
/// algebraic equation for y. Newmark's formulas (13) and (14) of the paper have this form, and so has backward Euler's:
///
/// \code
/// Derivative backward_euler(const Vector &previous, double time_step)
/// {
///   return {1 / time_step, -1 / time_step * previous};
/// }
/// \endcode
struct Derivative
{
  /// The factor of y, in 1/s for y' and in 1/s² for y''. For a phasor it is iω or -ω², and there is no offset.
  Complex factor = 0;
  /// The part of the derivative that does not depend on the new y.
  Vector offset;

  /// The derivative for this value of y. A rank may call this alone.
  Vector of(const Vector &value) const { return std::move(Vector(offset).add(factor, value)); }
};
} // namespace heaviside
