#include "support/case.h"

namespace heaviside::test
{
namespace
{
using constants::vacuum_permittivity;

const Settings &integrators()
{
  static const Settings names = {"bdf2", "trapezoidal", "newmark"};
  return names;
}

Settings choose(const std::string &electric, const std::string &magnetic)
{
  return {"Electric integrator/Model=" + electric, "Magnetic integrator/Model=" + magnetic};
}

/// A resistor below two capacitors, which relax with a time constant of 1 ms.
Settings relaxing_layers()
{
  return three_layers() + Settings{"Mesh/Degree=1", "Materials/lower/Conductivity=1.32812817192e-8",
                                   "Analysis/Magnetic correction=false"};
}

TEST(time_integration, the_first_step_is_of_second_order_across_jumps)
{
  // The interface takes a third of each jump, and then discharges.
  const std::vector<std::pair<std::string, double>> drives = {
      {"1", std::exp(-2.) / 3},
      {"t < 0.5e-3 ? 0 : 1", std::exp(-1.5) / 3},
      {"t < 0.7123e-3 ? 1 : 0", (std::exp(-2.) - std::exp(-1.2877)) / 3}};
  for (const std::string &name : integrators())
    for (const auto &drive : drives)
    {
      const auto error = [&](int n_steps)
      {
        Case run(relaxing_layers() + choose(name, name) + transient(2e-3, n_steps) +
                 Settings{"Terminals/feed/Voltage=" + drive.first});
        return std::abs(probe(run.transient(), {0.005, 0.005, layer_thickness}).potential / drive.second - 1.);
      };
      // The constant varies with the place of the jump within its step.
      for (const int n_steps : {40, 160, 640})
        EXPECT_LT(error(n_steps), 8. / (n_steps * n_steps)) << name << " under " << drive.first;
    }
}

TEST(time_integration, every_pair_of_integrators_is_of_second_order)
{
  // Relaxation, diffusion and waves all take about a nanosecond here.
  const Settings settings =
      bar_in_air() + Settings{"Mesh/Degree=1", "Materials/copper/Conductivity=3", "Materials/air/Conductivity=0.02",
                              "Materials/air/Relative permittivity=10", "Terminals/feed/Voltage=sin(2e9*t)^5"};
  const auto fields = [&](const Settings &pair, int n_steps)
  { return sample(Case(settings + pair + transient(1e-9, n_steps)).transient()); };
  const Samples limit = fields({}, 2000);
  for (const std::string &electric : integrators())
    for (const std::string &magnetic : integrators())
    {
      const Samples coarse = fields(choose(electric, magnetic), 80);
      const Samples fine = fields(choose(electric, magnetic), 160);
      for (const auto field : {&FieldValues::electric_field, &FieldValues::magnetic_flux_density})
        EXPECT_NEAR(std::log2(distance(coarse, limit, field) / distance(fine, limit, field)), 2, 0.2)
            << electric << " with " << magnetic;
    }
}

TEST(time_integration, a_capacitor_current_does_not_ring)
{
  const double capacitance = vacuum_permittivity * layer_area / (3 * layer_thickness);
  for (const std::string &name : integrators())
  {
    Case run(three_layers() + choose(name, name) + transient(0.02, 100) +
             Settings{"Terminals/feed/Voltage=sin(100*pi*t) + (t > 0.0051 ? 1 : 0)"});
    run.transient(
        [&](const Solution &solution)
        {
          const double omega = 100 * constants::pi;
          const double time = solution.time_or_frequency();
          // Up to the first whole step after a jump, a rate is of first order.
          const double tolerance = time > 0.0051 && time < 0.0055 ? omega * 2e-4 / 2 : std::pow(omega * 2e-4, 2);
          EXPECT_NEAR(feed(solution).current.real() / (omega * capacitance), time > 0 ? std::cos(omega * time) : 0,
                      tolerance)
              << name << " at " << time;
        });
  }
}

TEST(time_integration, a_linear_transient_factorises_each_step_once)
{
  for (const std::string &name : integrators())
  {
    Case run(bar_in_air() + choose(name, name) + transient(1e-3, 20));
    run.transient();
    EXPECT_EQ(run.discretisation().solver.statistics().factorisations, 2) << name;
  }
}
} // namespace
} // namespace heaviside::test
