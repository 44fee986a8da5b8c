#pragma once

#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// What a material's properties may depend on.
struct MaterialPoint
{
  Point position{};
};

/// The plugins of `subsection Materials`: isotropic media.
class Material : public Plugin
{
public:
  static constexpr const char *family = "material";

  /// Reads the relative permittivity and permeability, which hold unless a plugin overrides their functions.
  explicit Material(Parameters &parameters);

  /// σ in S/m. Within a cell it must be positive everywhere or zero everywhere.
  virtual double conductivity(const MaterialPoint &point) const = 0;

  virtual double relative_permittivity(const MaterialPoint & /*point*/) const { return epsilon_r; }
  virtual double relative_permeability(const MaterialPoint & /*point*/) const { return mu_r; }

private:
  double epsilon_r;
  double mu_r;
};
} // namespace heaviside
