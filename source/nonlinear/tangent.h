#pragma once

#include "algebra/archive.h"
#include "problem/variable_media.h"

namespace heaviside
{
/// A step's material law, flux = k(|v|) v, linearised at each point of the variable cells:  k I + slope n nᵀ.
///
/// The samples v are those of E, or those of B followed by those of A.
struct Tangent
{
  /// What k is made of.
  VariableMedia::Properties properties;
  Vector secant;

  /// |v| dk/d|v|, and n = v / |v|. A linear law has neither.
  struct Slope
  {
    Vector sizes;
    Vector directions;

    Slope() = default;
    /// From k at these samples, and at samples that are longer by the factor `stretch`.
    Slope(const Vector &samples, const Vector &secant_here, const Vector &secant_stretched);
  };
  static constexpr double stretch = 1 + 1e-7;

  /// Of the first field.
  Slope slope;
  /// In the second step: that of σ under the whole E. It counts `rate_factor` times in the law of A.
  Slope conduction_slope;
  double rate_factor = 0;

  bool is_linear() const { return slope.sizes.is_zero() && conduction_slope.sizes.is_zero(); }

  Vector flux(const Vector &samples) const { return times(secant, samples); }
  Vector operator*(const Vector &samples) const;

  /// The largest ratio, over all ranks, of this k to the other's.
  double ratio_to(const Tangent &other) const;

  /// Whether the two are the same on every rank.
  bool equals(const Tangent &other) const;

  /// `secant` holds so many numbers for each point.
  void exchange(Archive &archive, const std::string &key, int n_secants);
};
} // namespace heaviside
