#pragma once

#include "problem/variable_media.h"

#include <deque>

namespace heaviside
{
/// Chooses the next temperature in the fixed-point iteration between the fields and the heat equation.
///
/// It follows the way on which the body would heat up, so that it finds the equilibrium that a real one reaches: each
/// step goes towards the heat equation's answer, and changes no property by more than a fixed factor. Anderson's
/// acceleration makes it converge where σ(T) is steep.
class HeatIteration
{
public:
  explicit HeatIteration(const VariableMedia &variable)
    : variable(variable)
  {
  }

  /// The next temperature to try. The fields were solved at the temperature in `assumed`, and their loss gave the
  /// temperature `result`.
  Vector next(const Conditions &assumed, const Vector &result);

private:
  Vector accelerated_step(const Vector &residual) const;
  double safe_fraction(const Conditions &assumed, const Vector &step) const;

  const VariableMedia &variable;
  /// The temperatures of the last iterates and their residuals, the latest first.
  std::deque<Vector> temperatures;
  std::deque<Vector> residuals;
  /// The share of the residual that a plain step takes: Aitken's factor.
  double damping = 1;
};
} // namespace heaviside
