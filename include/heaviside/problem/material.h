#pragma once

#include <heaviside/parameters/plugin.h>

namespace heaviside
{
/// The state at one point, for which the core asks a Material for its properties.
struct MaterialPoint
{
  /// The position in m, whatever the mesh's length unit.
  Point position{};
  /// The temperature in K. Without a heat model it is the `Initial temperature` of `subsection Heat`.
  double temperature = 0;
  /// The magnitude |E| of the electric field, in V/m. The solution's σ is that under the whole field, -grad φ - A'. Its
  /// ε and μ are those under the electric step's field, -grad φ.
  double electric_field = 0;
  /// The magnitude |B| of the magnetic flux density, in T.
  double flux_density = 0;
};

/// The members of a MaterialPoint that a material depends on, besides the position. Combine them with `|`.
enum class Dependence
{
  /// The material depends on the position at most.
  none = 0,
  /// The material depends on the temperature.
  temperature = 1,
  /// The material depends on |E|.
  electric_field = 2,
  /// The material depends on |B|.
  flux_density = 4
};

/// The dependence on all that either of the two names.
constexpr Dependence operator|(Dependence first, Dependence second)
{
  return static_cast<Dependence>(static_cast<int>(first) | static_cast<int>(second));
}

/// Whether the two dependences have anything in common.
constexpr bool operator&(Dependence first, Dependence second)
{
  return (static_cast<int>(first) & static_cast<int>(second)) != 0;
}

/// The plugin family of `subsection Materials`: an isotropic medium without memory.
///
///     J = σ E      D = ε0 εr E      B = μ0 μr H
///
/// A material gives σ, εr and μr, the coefficients in equations (1) to (4) of the paper, where ν = 1 / (μ0 μr). In a
/// nonlinear law they are the ratios, such as |J| / |E|, and not the slopes; the core forms the derivatives itself. J,
/// D and B must rise with their fields. A harmonic analysis refuses a material that depends on a field.
///
/// Each rank asks at the points of its own cells, in any order and many times. So the functions must not communicate,
/// and their results must depend on the MaterialPoint alone. They are also asked at E = 0 and B = 0.
///
/// This plugin is equation (29) of the paper, σ = σ0 / (1 + α (T - T0)):
///
/// \code
/// #include <heaviside/problem/material.h>
/// using namespace heaviside;
///
/// struct WarmMetal : Material
/// {
///   explicit WarmMetal(Parameters &parameters)
///     : Material(parameters)
///     , sigma_0(parameters.positive("Conductivity", "S/m", "The conductivity at 293.15 K."))
///     , alpha(parameters.non_negative("Alpha", "1/K", "The temperature coefficient of the resistivity.", 3.9e-3))
///   {
///   }
///   Dependence depends_on() const override { return Dependence::temperature; }
///   double conductivity(const MaterialPoint &point) const override
///   {
///     return sigma_0 / (1 + alpha * (point.temperature - 293.15));
///   }
///   double sigma_0;
///   double alpha;
/// };
/// HEAVISIDE_REGISTER(Material, WarmMetal, "warm metal", "Its resistivity rises with the temperature.");
/// \endcode
class Material : public Plugin
{
public:
  /// The family's name in messages and for create_plugin.
  static constexpr const char *family = "material";

  /// Reads the parameters that every material has: `Relative permittivity`, `Relative permeability` and the thermal
  /// data. A plugin that overrides the function for one of the first two lists that parameter's name in `overridden`,
  /// so that the user cannot set it in vain.
  explicit Material(Parameters &parameters, const std::vector<std::string> &overridden = {});

  /// Announces what the properties depend on. A field that is left out may be taken as 0. The core tries a few states,
  /// up to 1e10 V/m, 100 T and ten times the initial temperature, and refuses a material that depends on more.
  virtual Dependence depends_on() const { return Dependence::none; }

  /// The conductivity σ in S/m. Within a cell it must be either positive everywhere and in every state, or always zero.
  virtual double conductivity(const MaterialPoint &point) const = 0;

  /// The relative permittivity εr, which must be positive. By default it is the parameter `Relative permittivity`.
  virtual double relative_permittivity(const MaterialPoint & /*point*/) const { return epsilon_r; }
  /// The relative permeability μr, which must be positive. By default it is the parameter `Relative permeability`.
  virtual double relative_permeability(const MaterialPoint & /*point*/) const { return mu_r; }

  /// The constants that a heat model needs. Each is 0 where the input gives none.
  struct ThermalData
  {
    /// The mass density ρ, in kg/m³.
    double density = 0;
    /// The specific heat c, in J/(kg K).
    double specific_heat = 0;
    /// The thermal conductivity k, in W/(m K).
    double conductivity = 0;
  };
  /// The parameters `Density`, `Specific heat` and `Thermal conductivity`. A material without any is not heated.
  const ThermalData &thermal_data() const { return thermal; }

private:
  double epsilon_r = 1;
  double mu_r = 1;
  ThermalData thermal;
};
} // namespace heaviside
