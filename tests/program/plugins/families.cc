#include <heaviside/output/postprocessor.h>
#include <heaviside/physics/gauge.h>
#include <heaviside/physics/time_integrator.h>
#include <heaviside/problem/material.h>

namespace
{
using namespace heaviside;

class BackwardEuler : public TimeIntegrator
{
public:
  explicit BackwardEuler(Parameters & /*parameters*/) {}

  double implicit_fraction() const override { return 1; }

  void step(Evolution &equation, const std::vector<TimeLevel> &past, double time_step) const override
  {
    const double c = 1 / time_step;
    equation.solve_as_system(past[0].time + time_step, c, -c * past[0].value, -c * past[0].rate);
  }
};

/// Sums the time over all rows so far, which takes a state of its own.
class RunningSum : public Postprocessor
{
public:
  explicit RunningSum(Parameters & /*parameters*/) {}

  void process(const Solution &solution, Report &report) override
  {
    report.add("sum", "s", sum += solution.time_or_frequency());
  }

  std::string checkpoint_state() const override { return std::to_string(sum); }
  void restore_checkpoint_state(const std::string &state) override { sum = std::stod(state); }

private:
  double sum = 0;
};

HEAVISIDE_REGISTER(Postprocessor, RunningSum, "running sum", "Remembers the earlier rows.");

/// a_T = 0 without ψ: right in magnetostatics, but it deletes part of an eddy current.
class CotreeOnly : public Gauge
{
public:
  explicit CotreeOnly(Parameters & /*parameters*/) {}

  std::unique_ptr<GaugedSystem> build(const MagneticSystem &system, const MassFactors &mass) const override
  {
    return std::make_unique<System>(system, mass);
  }

private:
  struct System : GaugedSystem
  {
    System(const MagneticSystem &system, const MassFactors &mass)
      : cotree(system.cotree(0))
      , inverse(system.invert(system.assemble({{cotree, cotree, 1, mass}})))
    {
    }

    VectorPotential solve(const Vector &source, const Vector &memory) override
    {
      const Vector a = cotree * inverse->solve(cotree.transpose_times(source + memory));
      return {a, a};
    }

    SparseMatrix cotree;
    std::unique_ptr<InverseMatrix> inverse;
  };
};

class MoodyMaterial : public Material
{
public:
  explicit MoodyMaterial(Parameters &parameters)
    : Material(parameters)
  {
    if (parameters.flag("At once", "Whether the constructor throws.", false))
      throw std::logic_error("no licence");
  }

  double conductivity(const MaterialPoint & /*point*/) const override { throw std::out_of_range("beyond my table"); }
};

class MoodyPostprocessor : public Postprocessor
{
public:
  explicit MoodyPostprocessor(Parameters & /*parameters*/) {}

  void process(const Solution & /*solution*/, Report & /*report*/) override { throw 42; }
};

HEAVISIDE_REGISTER(TimeIntegrator, BackwardEuler, "backward euler", "Of first order.");
HEAVISIDE_REGISTER(Gauge, CotreeOnly, "cotree only", "For magnetostatics.");
HEAVISIDE_REGISTER(Material, MoodyMaterial, "moody", "Throws.");
HEAVISIDE_REGISTER(Postprocessor, MoodyPostprocessor, "moody", "Throws.");
} // namespace
