#include <heaviside/base/log.h>
#include <heaviside/physics/gauge.h>

namespace
{
using namespace heaviside;

/// Kν + M as it stands, equation (15) of the paper. Where M drowns in the rounding of Kν, the residual still looks good
/// and so does B, while E is arbitrary. Only the condition number tells: E may be wrong by 1e-16 times that.
class UngaugedSystem : public GaugedSystem
{
public:
  UngaugedSystem(const MagneticSystem &system, const MassFactors &mass)
    : admitted(system.admitted())
    , off_walls(system.admitted(false))
  {
    if (mass.is_static())
      break_down("its matrix is singular in the static limit");
    // The rounding of Kν in the rows of the walls' gradients would not show in the condition number.
    try
    {
      inverse = system.invert(system.assemble({{off_walls, off_walls, 1, {}}, {admitted, admitted, 0, mass}}));
    }
    catch (const std::runtime_error &error)
    {
      break_down(error.what());
    }
    condition = inverse->condition_number();
    if (condition > doubtful && condition <= hopeless)
      log_warning("without a gauge the condition number is " + to_text(condition) + ", so E may be wrong by " +
                  to_text(1e-16 * condition) + " of its size");
  }

  VectorPotential solve(const Vector &source, const Vector &memory) override
  {
    if (!(condition <= hopeless))
      break_down("its condition number is " + to_text(condition));
    const Vector a = admitted * inverse->solve(off_walls.transpose_times(source) + admitted.transpose_times(memory));
    return {a, a};
  }

private:
  static constexpr double doubtful = 1e10;
  static constexpr double hopeless = 1e14;

  [[noreturn]] static void break_down(const std::string &reason)
  {
    throw std::runtime_error("the gauge 'none' breaks down: " + reason + "; choose another under 'Gauge'");
  }

  SparseMatrix admitted;
  SparseMatrix off_walls;
  std::unique_ptr<InverseMatrix> inverse;
  double condition = 0;
};

class NoGauge : public Gauge
{
public:
  explicit NoGauge(Parameters & /*parameters*/) {}

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    if (system.is_iterative())
      throw std::runtime_error(
          "the gauge 'none' needs the direct solver to judge its breakdown; set 'Linear solver/Model = direct'");
    return std::make_unique<UngaugedSystem>(system, mass);
  }
};

HEAVISIDE_REGISTER(Gauge, NoGauge, "none",
                   "No stabilisation, to show the breakdown at long time steps and low frequencies.");
} // namespace
