#pragma once

#include "coupling/two_step.h"

namespace heaviside
{
/// The norms in which an error-controlled integrator measures errors, each relative to its largest value in the run.
class ErrorNorms
{
public:
  /// Each norm is kept as its square: twice an energy, the loss, or the integral of the squared temperature rise.
  enum Norm
  {
    electric,
    loss,
    magnetic,
    heat,
    series_circuits
  };
  using Squares = std::array<double, 5>;

  explicit ErrorNorms(const TwoStep &equations);

  /// The squared norms of some variables, or of their error.
  Squares of(const StateVariables &variables) const;
  /// Raises each scale to the norm of this state, if that is larger.
  void widen_scales(const State &state);

  /// The largest of the relative norms. A field that has no scale yet is measured against that in `latest`.
  double relative_size(const StateVariables &error, const State &latest) const;

  /// The heat that warms all heated materials by the scale of the temperature, in J.
  double scale_of_heat() const { return std::sqrt(scales[heat] / volume) * equations.heat->capacity(); }

  /// Twice the energy in the fields and circuits.
  static double energy(const Squares &squares)
  {
    return squares[electric] + squares[magnetic] + squares[series_circuits];
  }

  /// The largest squares of the run so far.
  Squares scales{};

private:
  const TwoStep &equations;
  /// These matrices include the variable cells, with their initial properties.
  Terms terms;
  /// The volume of the variable cells.
  double volume;
};
} // namespace heaviside
