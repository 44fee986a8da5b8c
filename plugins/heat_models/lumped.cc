#include <heaviside/base/parallel.h>
#include <heaviside/problem/heat_model.h>

#include <algorithm>

namespace
{
using namespace heaviside;

/// The paper's lumped heat equation, for each body:  C T' = P - h A (T - T_ambient).
class LumpedEquation : public HeatEquation
{
public:
  LumpedEquation(const ThermalDomain &domain, double transfer_coefficient, double ambient_rise)
    : domain(domain)
    , transfer_coefficient(transfer_coefficient)
    , ambient_rise(ambient_rise)
  {
  }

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
      const double cooling = transfer_coefficient * body.surface;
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
    return std::all_of(domain.bodies().begin(), domain.bodies().end(),
                       [&](const auto &body) { return transfer_coefficient * body.surface > 0; });
  }

private:
  const ThermalDomain &domain;
  double transfer_coefficient;
  double ambient_rise;
};

class Lumped : public HeatModel
{
public:
  explicit Lumped(Parameters &parameters)
    : HeatModel(parameters)
    , transfer_coefficient(parameters.non_negative("Heat transfer coefficient", "W/(m^2 K)",
                                                   "On each body's free surface; 0 for no cooling.", 0.))
    , ambient(parameters.non_negative("Ambient temperature", "K", "0 stands for the initial temperature.", 0.))
  {
  }

  std::unique_ptr<HeatEquation> build(const ThermalDomain &domain) const override
  {
    return std::make_unique<LumpedEquation>(domain, transfer_coefficient,
                                            ambient > 0 ? ambient - initial_temperature : 0);
  }

private:
  double transfer_coefficient;
  double ambient;
};

HEAVISIDE_REGISTER(HeatModel, Lumped, "lumped",
                   "One temperature for each connected piece of each material that has thermal data.");
} // namespace
