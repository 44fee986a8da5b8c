#include "support/case.h"

#include <heaviside/base/parallel.h>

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
  const Samples limit = sample(Case(settings + transient(1e-9, 1) + choose("adaptive", "adaptive") +
                                    Settings{"Electric integrator/Tolerance=1e-9"})
                                   .transient());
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

/// The paper's equation for the error: the worst ‖E(t) - Re(Ê exp(iωt))‖ over the largest ‖Re(Ê exp(iωt))‖.
double departure_from_phasor(const Settings &settings, int n_steps)
{
  const Samples phasor = sample(Case(settings + harmonic(150))->solve_harmonic(150));
  double worst = 0;
  double largest = 0;
  Case run(settings + transient(1. / 150, n_steps) +
           Settings{"Terminals/feed/Voltage=cos(300*pi*t + 1)", "Analysis/Initial frequency=150"});
  run.transient(
      [&](const Solution &solution)
      {
        Samples expected = phasor;
        double square = 0;
        for (FieldValues &values : expected)
          for (Complex &component : values.electric_field)
          {
            component = (component * std::polar(1., 300 * constants::pi * solution.time_or_frequency() + 1)).real();
            square += values.jacobian * std::norm(component);
          }
        const double size = std::sqrt(parallel::sum(square));
        largest = std::max(largest, size);
        worst = std::max(worst, size * distance(sample(solution), expected, &FieldValues::electric_field));
      });
  return worst / largest;
}

TEST(time_integration, a_start_from_the_harmonic_solution_stays_on_it)
{
  for (const std::string &name : integrators())
  {
    const Settings settings = bar_in_air() + choose(name, name) + Settings{"Mesh/Degree=1"};
    EXPECT_NEAR(departure_from_phasor(settings, 50) / departure_from_phasor(settings, 100), 4, 0.2) << name;
  }
  EXPECT_LT(departure_from_phasor(bar_in_air() + choose("bdf2", "adaptive") + Settings{"Mesh/Degree=1"}, 20), 1e-3);
  EXPECT_TRUE(
      is_refused(bar_in_air() + transient(1, 2) + Settings{"Analysis/Initial frequency=150"}, "sinusoid of 150 Hz"));
}

TEST(time_integration, adaptive_does_not_step_over_a_pulse)
{
  // A current pulse, ten thousand times shorter than a row, leaves its charge on a capacitor.
  const double capacitance = vacuum_permittivity * layer_area / (3 * layer_thickness);
  for (const char *pulse : {"(t > 0.61 && t < 0.61005) / 5e-5", "exp(-((t - 0.61) / 2e-5)^2) / (2e-5 * sqrt(pi))"})
  {
    Case run(
        three_layers() + choose("adaptive", "bdf2") + transient(1, 2) +
        Settings{"Mesh/Degree=1", "Terminals/feed/Voltage=", std::string("Terminals/feed/Current=1e-12 * ") + pulse});
    EXPECT_TRUE(is_close(feed(run.transient()).voltage, 1e-12 / capacitance, 1e-3)) << pulse;
  }
}

TEST(time_integration, adaptive_needs_a_fifth_of_the_solves_on_a_stiff_case)
{
  // A drive that rises within 10 µs, and a relaxation of 1 ms: the interface is at (exp(-t/τ) - exp(-t/τr)) / 3 (1 -
  // τr/τ).
  const auto cost_and_error = [](const std::string &name, int n_steps)
  {
    Case run(relaxing_layers() + choose(name, name) + transient(5e-3, n_steps) +
             Settings{"Terminals/feed/Voltage=1 - exp(-t/1e-5)"});
    double worst = 0;
    run.transient(
        [&](const Solution &solution)
        {
          const double t = solution.time_or_frequency();
          if (std::abs(std::remainder(t, 5e-4)) < 1e-12)
            worst = std::max(worst, std::abs(probe(solution, {0.005, 0.005, layer_thickness}).potential -
                                             (std::exp(-t / 1e-3) - std::exp(-t / 1e-5)) / 3 / 0.99));
        });
    const int solves = run.discretisation().solver.statistics().solves;
    std::cout << name << ": " << solves << " solves, error " << worst << " V\n";
    return std::pair(solves, worst);
  };
  const auto [solves, error] = cost_and_error("adaptive", 10);
  for (const std::string &name : integrators())
    EXPECT_GT(cost_and_error(name, (5 * solves / 10 + 1) * 10).second, error) << name;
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
