#pragma once

#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// What a material's properties may depend on.
struct MaterialPoint
{
  Point position{};
  /// In K.
  double temperature = 0;
  /// |E| in V/m. The conductivity that counts is that under the whole field; ε and μ see the first step's.
  double electric_field = 0;
  /// |B| in T.
  double flux_density = 0;
};

/// Which of them, besides the position. Combine them with |.
enum class Dependence
{
  none = 0,
  temperature = 1,
  electric_field = 2,
  flux_density = 4
};

constexpr Dependence operator|(Dependence first, Dependence second)
{
  return static_cast<Dependence>(static_cast<int>(first) | static_cast<int>(second));
}

/// Whether the two have anything in common.
constexpr bool operator&(Dependence first, Dependence second)
{
  return (static_cast<int>(first) & static_cast<int>(second)) != 0;
}

/// The plugins of `subsection Materials`: isotropic media without memory. J = σ E, D = ε E and B = μ H must rise with
/// their fields. The core forms the derivatives.
class Material : public Plugin
{
public:
  static constexpr const char *family = "material";

  /// Reads the thermal data, and the relative permittivity and permeability, which hold unless a plugin overrides
  /// their functions. A plugin that does so names them in `overridden`, so that they are not offered.
  explicit Material(Parameters &parameters, const std::vector<std::string> &overridden = {});

  /// A material that depends on more than it announces is refused.
  virtual Dependence depends_on() const { return Dependence::none; }

  /// σ in S/m. Within a cell it must be positive everywhere and always, or zero.
  virtual double conductivity(const MaterialPoint &point) const = 0;

  virtual double relative_permittivity(const MaterialPoint & /*point*/) const { return epsilon_r; }
  virtual double relative_permeability(const MaterialPoint & /*point*/) const { return mu_r; }

  /// In kg/m³, J/(kg K) and W/(m K); 0 where the input gives none.
  struct ThermalData
  {
    double density = 0;
    double specific_heat = 0;
    double conductivity = 0;
  };
  const ThermalData &thermal_data() const { return thermal; }

private:
  double epsilon_r = 1;
  double mu_r = 1;
  ThermalData thermal;
};
} // namespace heaviside
