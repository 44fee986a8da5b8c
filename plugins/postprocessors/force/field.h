#pragma once

#include <heaviside/output/solution.h>

#include <cmath>

namespace heaviside::force
{
/// The formulas for the force of the electric or of the magnetic field, which are alike. Below, F stands for E or H, D
/// for D or B, and κ for ε or μ; the first three members select which. For phasors, each product is twice its mean.
struct Field
{
  ComplexPoint FieldValues::*strength;
  ComplexPoint FieldValues::*flux_density;
  double Cells::Medium::*constant;
  /// κ of the medium around the body.
  double ambient;

  /// The value κ = |D| / |F| at a point, which may depend on the field. Where there is no field, it is that of the
  /// medium.
  double constant_at(const FieldValues &values, const Cells::Medium &medium) const
  {
    const auto length = [](const ComplexPoint &v)
    { return std::hypot(std::abs(v[0]), std::abs(v[1]), std::abs(v[2])); };
    const double size = length(values.*strength);
    return size > 1e-200 ? length(values.*flux_density) / size : medium.*constant;
  }

  /// The *contrast* |ln(κ / κ₀)| to the ambient value κ₀. While it is small, it is about the susceptibility.
  double contrast(double kappa) const { return std::abs(std::log(kappa / ambient)); }

  /// Maxwell's stress times a vector:  T g = F (D·g) - (F·D) g / 2.
  Point stress(const FieldValues &values, const Point &g) const
  {
    const ComplexPoint &f = values.*strength;
    Point result{};
    for (int i = 0; i < 3; ++i)
      for (int j = 0; j < 3; ++j)
        result[i] += ((f[i] * g[j] - f[j] * g[i] / 2.) * std::conj((values.*flux_density)[j])).real();
    return result;
  }

  /// The outward pull on the surface of a medium κ that borders on the ambient one, κ₀:
  ///
  ///     p = (1/κ₀ - 1/κ) Dn² / 2 + (κ - κ₀) Ft² / 2
  ///
  /// The normal D and the tangential F are continuous, so the values may come from either side.
  double pull(const FieldValues &values, const Point &normal, double kappa) const
  {
    Complex normal_flux = 0;
    Complex normal_strength = 0;
    for (int d = 0; d < 3; ++d)
    {
      normal_flux += normal[d] * (values.*flux_density)[d];
      normal_strength += normal[d] * (values.*strength)[d];
    }
    double tangential_square = 0;
    for (int d = 0; d < 3; ++d)
      tangential_square += std::norm((values.*strength)[d] - normal[d] * normal_strength);
    return (kappa - ambient) * (std::norm(normal_flux) / (kappa * ambient) + tangential_square) / 2;
  }
};
} // namespace heaviside::force
