#pragma once

#include "problem/media.h"
#include "spaces/point_sampler.h"

#include <heaviside/physics/gauge.h>

namespace heaviside
{
inline bool is_complex(const MassFactors &factors)
{
  return factors.c1.imag() != 0 || factors.c2.imag() != 0;
}

/// What the materials see, at the points of the variable cells.
struct Conditions
{
  /// Above the initial temperature.
  Vector temperature_rise;
  /// Samples of the first step's E and of B.
  Vector electric_field;
  Vector flux_density;
  /// No material sees A, but a guess of it shortens the solve.
  Vector vector_potential;
  /// A guess of the whole E, for the second step. Without one it begins at the first step's.
  Vector whole_field;
};

/// The cells whose materials are heated, or depend on a field. They are in no stored matrix: their share of each
/// product is integrated from the quadrature points, with the properties of the moment.
class VariableMedia
{
public:
  /// σ, ε and ν at each point.
  struct Properties
  {
    Vector conductivity;
    Vector permittivity;
    Vector reluctivity;

    /// c1 σ + c2 ε: the materials' terms at each point, with these factors for d/dt.
    Vector admittivity(const MassFactors &factors) const
    {
      return factors.c1 * conductivity + factors.c2 * permittivity;
    }

    /// σ E + ε E' at each point, from samples of a field and of its rate.
    Vector current(const Vector &field, const Vector &rate) const
    {
      return times(conductivity, field) + times(permittivity, rate);
    }

    /// The largest relative difference, over all ranks, in the properties that both have.
    double distance(const Properties &other) const;
  };

  VariableMedia(const Media &media, const Space &space);

  /// Throws NotConverged on every rank if a material has no valid value there, as at a wild iterate.
  Properties at(const Conditions &conditions) const;

  /// The coefficient of all cells, with these values in the variable ones; zero there if there are none.
  Coefficient with(Coefficient coefficient, const Vector &values) const
  {
    return points.spread(std::move(coefficient), values);
  }

  /// The same, but as it is if there are no values.
  Coefficient updated(const Coefficient &initial, const Vector &values) const
  {
    return values.is_zero() ? initial : with(initial, values);
  }

  /// ∫ ∫₀ᴱ E dD or ∫ ∫₀ᴮ H dB over the variable cells. `field` holds samples of the whole E, or of B.
  double energy(Dependence which, const Conditions &conditions, const Vector &field) const;

  const PointSampler points;
  /// On any rank.
  const bool exists;

private:
  MaterialPoint material_point(const Conditions &conditions, int point) const;

  const Media &media;
  const Space &space;
};
} // namespace heaviside
