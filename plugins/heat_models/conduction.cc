#include <heaviside/problem/heat_model.h>

namespace
{
using namespace heaviside;

/// Reads the names of some boundaries, and their temperature if a `temperature_key` is given.
ThermalSurfaces::Surface read_surface(Parameters &parameters, const std::string &key, const std::string &description,
                                      const std::string &temperature_key = "")
{
  ThermalSurfaces::Surface surface{parameters.names(key, description, ""), parameters.location(key)};
  if (!temperature_key.empty())
    for (const Expression &given : parameters.expressions(
             temperature_key, 1, {"x", "y", "z", "t"}, "K",
             "The temperature that is given for the '" + key + "'; blank for the initial temperature.", ""))
      surface.temperature = given;
  return surface;
}

/// Heat conduction in the materials that have thermal data:
///
///     ρ c T' - div(k grad T) = p
///
/// with the density ρ in kg/m³, the specific heat c in J/(kg K), the thermal conductivity k in W/(m K) and the Joule
/// loss p in W/m³. A surface is held at a given temperature, gives off h (T - T_ambient) in W/m², or is insulated. This
/// plugin only reads those conditions; the core discretises the equation.
class Conduction : public HeatModel
{
public:
  explicit Conduction(Parameters &parameters)
    : HeatModel(parameters)
    , surfaces{read_surface(parameters, "Fixed boundaries",
                            "The boundaries that are held at the 'Boundary temperature'.", "Boundary temperature"),
               read_surface(parameters, "Convective boundaries",
                            "The boundaries that give off the heat flux h (T - ambient temperature).",
                            "Ambient temperature"),
               read_surface(parameters, "Insulated boundaries", "The boundaries that no heat crosses."),
               parameters.non_negative("Heat transfer coefficient", "W/(m^2 K)",
                                       "The coefficient h on the convective boundaries.", 0.),
               parameters.choice("Other surfaces", {"insulated", "convective"},
                                 "The condition on the rest of the heated materials' surface, also where it faces the "
                                 "air, but not on planes of symmetry.",
                                 "insulated") == "convective"}
  {
    parameters.require(
        (surfaces.transfer_coefficient > 0) == (surfaces.are_others_convective || !surfaces.convective.names.empty()),
        "Heat transfer coefficient",
        "must be positive if, and only if, there are 'Convective boundaries' or the 'Other surfaces' are convective");
    parameters.require(!surfaces.fixed.temperature || !surfaces.fixed.names.empty(), "Boundary temperature",
                       "needs 'Fixed boundaries'");
  }

  std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
  {
    return domain.conduction(surfaces);
  }

private:
  ThermalSurfaces surfaces;
};

HEAVISIDE_REGISTER(HeatModel, Conduction, "conduction", "A temperature field in the materials that have thermal data.");
} // namespace
