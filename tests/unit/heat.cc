#include "support/case.h"

namespace heaviside::test
{
namespace
{
using namespace constants;

constexpr double alpha = 3.93e-3;
constexpr double capacity = 8960 * 385;

Settings hot_copper(const std::string &model)
{
  return {"Materials/copper/Model=linear resistivity",
          "Materials/copper/Temperature coefficient=3.93e-3",
          "Materials/copper/Density=8960",
          "Materials/copper/Specific heat=385",
          "Materials/copper/Thermal conductivity=400",
          "Heat/Model=" + model};
}

double rise(const Solution &solution)
{
  return solution.heat().materials.at(0).mean_temperature - 293.15;
}

TEST(heat, the_first_steps_loss_is_coupled_at_second_order)
{
  // ρ c T' = σ(T) E², so ΔT + α ΔT² / 2 = σ0 ∫ E² dt / (ρ c).
  constexpr double end = 0.04;
  const double supplied = 6e7 / (0.03 * 0.03 * capacity) * (end / 2 - std::sin(100 * end) / 200);
  const double exact = (std::sqrt(1 + 2 * alpha * supplied) - 1) / alpha;
  const auto error = [&](const std::string &integrator, int n_steps)
  {
    Case run(bar_in_air() + hot_copper("lumped") + transient(end, n_steps) +
             Settings{"Mesh/Degree=1", "Heat/Loss=first step", "Terminals/feed/Voltage=sin(50*t)",
                      "Electric integrator/Model=" + integrator});
    return std::abs(rise(run.transient()) / exact - 1);
  };
  for (const char *integrator : {"bdf2", "trapezoidal"})
    EXPECT_NEAR(std::log2(error(integrator, 80) / error(integrator, 160)), 2, 0.2) << integrator;
  EXPECT_LT(error("adaptive", 2), 1e-4);
}

TEST(heat, the_total_loss_is_coupled_at_second_order)
{
  const auto results = [&](int n_steps)
  {
    Case run(bar_in_air() + hot_copper("conduction") + transient(2e-3, n_steps) +
             Settings{"Mesh/Degree=1", "Terminals/feed/Voltage=20*sin(1000*t)^3"});
    const Solution &last = run.transient();
    return std::array{rise(last), feed(last).current.real()};
  };
  const std::array<std::array<double, 2>, 3> runs = {results(120), results(240), results(480)};
  EXPECT_GT(runs[2][0], 100);
  for (const int quantity : {0, 1})
    EXPECT_NEAR(std::log2((runs[0][quantity] - runs[1][quantity]) / (runs[1][quantity] - runs[2][quantity])), 2, 0.25);
}

TEST(heat, the_electrical_energy_is_stored_or_leaves_as_heat)
{
  const Settings cooled = {"Heat/Heat transfer coefficient=2e4"};
  for (const Settings &model :
       {hot_copper("lumped") + cooled,
        hot_copper("conduction") + cooled + Settings{"Heat/Other surfaces=convective", "Heat/Fixed boundaries=bottom"}})
  {
    constexpr int n_steps = 100;
    double entered = 0;
    double left = 0;
    Case run(
        bar_in_air() + model + transient(1, n_steps) +
        Settings{"Mesh/Degree=1", "Terminals/feed/Voltage=0.3*sin(pi*t)", "Electric integrator/Model=trapezoidal"});
    const Solution &last = run.transient(
        [&](const Solution &solution)
        {
          const double weight = (solution.time_or_frequency() > 0.9999 ? 0.5 : 1) / n_steps;
          entered += weight * (feed(solution).voltage * feed(solution).current).real();
          left += weight * solution.heat().outflow;
        });
    EXPECT_GT(std::min(left, last.heat().stored), 0.1 * entered);
    EXPECT_TRUE(is_close(last.heat().stored + left + last.magnetic_energy(), entered, 1e-3));
  }
}

TEST(heat, steady_states_match_their_closed_forms)
{
  // Lumped: V² / (R0 (1 + α ΔT)) = h A (ΔT + 10 K).
  const double ratio = 0.01 / 5e-6 / (1e3 * 14e-4);
  const double b = 1 + 10 * alpha;
  Case lumped(
      bar_in_air() + hot_copper("lumped") +
      Settings{"Terminals/feed/Voltage=0.1", "Heat/Heat transfer coefficient=1e3", "Heat/Ambient temperature=283.15"});
  EXPECT_TRUE(
      is_close(rise(lumped->solve_static()), (std::sqrt(b * b + 4 * alpha * (ratio - 10)) - b) / (2 * alpha), 1e-5));

  // A parabola from a fixed end, 5 K above the start, to a convective one.
  Case rod(bar_in_air() + hot_copper("conduction") +
           Settings{"Materials/copper/Temperature coefficient=0", "Terminals/feed/Voltage=0.03",
                    "Heat/Fixed boundaries=bottom", "Heat/Boundary temperature=298.15",
                    "Heat/Convective boundaries=top", "Heat/Heat transfer coefficient=1e4"});
  const double q = 6e7;
  const double slope = (q * 0.03 + 1e4 * (q * 0.03 * 0.03 / 800 - 5)) / (400 + 1e4 * 0.03);
  const Solution &solution = rod->solve_static();
  EXPECT_TRUE(is_close(probe(solution, {0.012, 0.017, 0.023}).temperature,
                       298.15 + slope * 0.023 - q * 0.023 * 0.023 / 800, 1e-10));
  EXPECT_TRUE(is_close(solution.heat().outflow, total_loss(solution), 1e-9));
}

/// J_n(z), by its series.
Complex bessel(int n, Complex z)
{
  Complex sum = 0;
  for (int k = 0; k < 40; ++k)
    sum += std::pow(-1., k) * std::pow(z / 2., 2 * k + n) / (std::tgamma(k + 1) * std::tgamma(k + n + 1));
  return sum;
}

TEST(heat, induction_heating_of_a_cylinder_matches_the_bessel_functions)
{
  // H = H0 J0(kr) / J0(ka), so the loss density is |k H0 J1(kr) / J0(ka)|² / 2σ. The billet is not cooled: in the end
  // it warms evenly, and k T' r = ∫ (mean loss - loss) r dr gives its profile.
  constexpr double a = 0.01;
  constexpr double sigma = 3.5e7;
  const Complex k = std::sqrt(Complex(0, -2 * pi * 2000 * vacuum_permeability * sigma));
  const double mean_loss = -1e10 / (sigma * a) * (k * bessel(1, k * a) / bessel(0, k * a)).real();
  constexpr int n_rings = 2000;
  double enclosed = 0;
  double profile = 0;
  for (int ring = 0; ring < n_rings; ++ring)
  {
    const double r = (ring + 0.5) * a / n_rings;
    const double share =
        (mean_loss - 1e10 * std::norm(k * bessel(1, k * r) / bessel(0, k * a)) / (2 * sigma)) * r * a / n_rings;
    profile += (enclosed + share / 2) / (230 * r) * a / n_rings;
    enclosed += share;
  }

  Case run({"include parameter_files/induction_heating.prm", "Materials/aluminium/Temperature coefficient=0",
            "Mesh/Degree=3", "Analysis/End time=2", "Analysis/Time step=0.25"});
  const Solution &last = run.transient();
  EXPECT_TRUE(is_close(rise(last), 2 * mean_loss / (2700 * 900), 1e-3));
  EXPECT_TRUE(is_close(probe(last, {0.99999 * a, 0, 0.002}).temperature - probe(last, {0, 0, 0.002}).temperature,
                       profile, 3e-3));
}

TEST(heat, a_pulse_of_the_ambient_temperature_is_followed)
{
  // The bar conducts so well that it has one temperature, with the time constant ρ c V / (h A).
  const double tau = capacity * 3e-6 / (1e4 * 14e-4);
  for (const auto &[integrator, n_steps] : {std::pair("adaptive", 2), std::pair("bdf2", 200)})
  {
    Case run(bar_in_air() + hot_copper("conduction") + transient(1, n_steps) +
             Settings{"Mesh/Degree=1", "Terminals/feed/Voltage=0", "Materials/copper/Thermal conductivity=4e7",
                      "Heat/Other surfaces=convective", "Heat/Heat transfer coefficient=1e4",
                      "Heat/Ambient temperature=293.15 + (t > 0.6123 && t < 0.6245 ? 100 : 0)",
                      std::string("Electric integrator/Model=") + integrator});
    EXPECT_TRUE(is_close(rise(run.transient()), 100 * (std::exp(-0.3755 / tau) - std::exp(-0.3877 / tau)), 2e-3))
        << integrator;
  }
}

TEST(heat, a_start_from_the_harmonic_solution_loses_no_heat)
{
  Case run(bar_in_air() + hot_copper("lumped") + transient(1, 40) +
           Settings{"Mesh/Degree=1", "Materials/copper/Temperature coefficient=0",
                    "Terminals/feed/Voltage=0.01*cos(2*pi*t)", "Analysis/Initial frequency=1",
                    "Electric integrator/Model=trapezoidal", "Heat/Loss=first step"});
  // Half a step's heat would be 2.5 %.
  EXPECT_TRUE(is_close(run.transient().heat().stored, 1e-4 / 5e-6 / 2, 2e-3));
}

TEST(heat, inputs_that_would_mislead_are_refused)
{
  EXPECT_TRUE(is_refused(bar_in_air() + Settings{"Heat/Model=lumped"}, "no material has thermal data"));
  EXPECT_TRUE(is_refused(bar_in_air() + hot_copper("lumped"), "no steady state"));
  EXPECT_TRUE(is_refused(bar_in_air() + hot_copper("conduction"), "no steady state"));
  EXPECT_TRUE(is_refused(bar_in_air() + hot_copper("lumped") + transient(1, 2) + Settings{"Materials/copper/Density=0"},
                         "needs both 'Density'"));
  EXPECT_TRUE(is_refused(bar_in_air() + hot_copper("conduction") + Settings{"Materials/copper/Thermal conductivity=0"},
                         "needs a 'Thermal conductivity'"));
}

TEST(heat, a_slow_drift_keeps_the_old_factors)
{
  Case run(bar_in_air() + hot_copper("lumped") + transient(0.02, 40) + Settings{"Terminals/feed/Voltage=sin(500*t)"});
  EXPECT_GT(rise(run.transient()), 30);
  EXPECT_LE(run.discretisation().solver.statistics().factorisations, 6);
}
} // namespace
} // namespace heaviside::test
