#include <heaviside/base/parallel.h>
#include <heaviside/problem/heat_model.h>

#include <algorithm>

namespace
{
using namespace heaviside;

/// The lumped heat equation, which the paper couples to σ(T) of its equation (29). Each *body*, a connected piece of
/// one material, has a single temperature T:
///
///     C T' = P - h A (T - T_ambient)
///
/// C is the body's heat capacity in J/K, P its Joule loss in W, A its cooled surface in m², and h the heat transfer
/// coefficient in W/(m² K). The unknown is the *rise* θ of T above the initial temperature, in K.
class LumpedEquation : public HeatEquation
{
public:
  LumpedEquation(const ThermalDomain &domain, std::vector<double> coolings, double ambient_rise)
    : domain(domain)
    , coolings(std::move(coolings))
    , ambient_rise(ambient_rise)
  {
  }

  /// Solves one stage, for which the integrator gives θ' = factor θ + offset. With sums over the body's quadrature
  /// points:
  ///
  ///     (factor C + h A) θ = Σ volume (loss - ρ c offset) + h A θ_ambient
  Result solve(double /*time*/, const Derivative &rate, const std::vector<double> &loss) override
  {
    const auto &points = domain.points();
    std::vector<Complex> supplies(domain.bodies().size());
    for (std::size_t i = 0; i < points.size(); ++i)
      if (points[i].body >= 0)
        supplies[points[i].body] += points[i].volume * (loss[i] - points[i].capacity * rate.offset[i]);
    supplies = parallel::sum(supplies);

    std::vector<double> rises;
    double outflow = 0;
    for (const ThermalDomain::Body &body : domain.bodies())
    {
      const double cooling = coolings[rises.size()];
      rises.push_back((supplies[rises.size()].real() + cooling * ambient_rise) /
                      (rate.factor.real() * body.capacity + cooling));
      outflow += cooling * (rises.back() - ambient_rise);
    }
    Vector::Part rise;
    for (const auto &point : points)
      rise.push_back(point.body < 0 ? 0 : rises[point.body]);
    return {Vector(std::move(rise)), outflow};
  }

  bool has_steady_state() const override
  {
    return std::all_of(coolings.begin(), coolings.end(), [](double cooling) { return cooling > 0; });
  }

private:
  const ThermalDomain &domain;
  /// The product h A for each body, in W/K.
  std::vector<double> coolings;
  double ambient_rise;
};

/// The plugin that reads the cooling and builds a LumpedEquation. It suits bodies in which the heat spreads much faster
/// than their temperature changes.
class Lumped : public HeatModel
{
public:
  explicit Lumped(Parameters &parameters)
    : HeatModel(parameters)
    , transfer_coefficient(parameters.non_negative("Heat transfer coefficient", "W/(m^2 K)",
                                                   "The coefficient h of the heat flux h (T - ambient temperature) "
                                                   "from each body's free surface; 0 for no cooling.",
                                                   0.))
    , ambient(parameters.non_negative("Ambient temperature", "K",
                                      "The temperature of the surroundings; 0 stands for the initial temperature.", 0.))
    , insulated(parameters.names(insulated_key,
                                 "The boundaries that no heat crosses, such as a terminal on a plane of symmetry.", ""))
    , location(parameters.location(insulated_key))
  {
  }

  std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
  {
    // The cooled area A is a body's surface less its part on the insulated boundaries.
    std::vector<double> coolings = domain.areas_on(insulated, location);
    for (std::size_t body = 0; body < coolings.size(); ++body)
      coolings[body] = transfer_coefficient * (domain.bodies()[body].surface - coolings[body]);
    return std::make_unique<LumpedEquation>(domain, std::move(coolings),
                                            ambient > 0 ? ambient - initial_temperature : 0);
  }

private:
  static constexpr const char *insulated_key = "Insulated boundaries";

  double transfer_coefficient;
  double ambient;
  std::vector<std::string> insulated;
  Location location;
};

HEAVISIDE_REGISTER(HeatModel, Lumped, "lumped",
                   "One temperature for each connected piece of each material that has thermal data.");
} // namespace
