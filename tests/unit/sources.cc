#include "support/case.h"

namespace heaviside::test
{
namespace
{
using namespace constants;

TEST(sources, a_charged_layer_obeys_gauss)
{
  const Settings charged = three_layers() + Settings{"Terminals/feed/Voltage=0", "Sources/cloud/Regions=middle",
                                                     "Sources/cloud/Charge density=1e-6"};
  const auto check = [](const Solution &solution)
  {
    EXPECT_TRUE(
        is_close(probe(solution, {0.007, 0.011, 0.025}).electric_flux_density[2], 1e-6 * layer_thickness / 2, 1e-9));
  };
  check(Case(charged)->solve_static());
  check(Case(charged + harmonic(50))->solve_harmonic(50));
  check(Case(charged + transient(1, 4)).transient());
}

TEST(sources, an_impressed_current_makes_the_field_of_a_conducted_one)
{
  const Samples conducted =
      sample(Case(bar_in_air() + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=100"})->solve_static());
  Case run(bar_in_air() + Settings{"Materials/copper/Conductivity=0", "Terminals/feed/Voltage=0",
                                   "Sources/wire/Regions=bar", "Sources/wire/Current density=0; 0; -1e6"});
  const Solution &solution = run->solve_static();
  EXPECT_LT(distance(sample(solution), conducted, &FieldValues::magnetic_flux_density), 1e-10);
  EXPECT_TRUE(is_close(feed(solution).current, 100, 1e-10));
}

TEST(sources, a_short_pulse_in_a_part_of_the_region_is_seen)
{
  // Both of its ends lie on multiples of the time step.
  Case run(three_layers() + transient(1, 2) +
           Settings{"Terminals/feed/Voltage=0", "Sources/s/Regions=middle",
                    "Sources/s/Charge density=(z > 0.016 && t > 0.6 && t < 0.7) * 1e-6"});
  const Jumps jumps(drive_signals(run.discretisation().input, run.discretisation().space.mesh.coarse()), {}, {}, 0.05,
                    20);
  EXPECT_EQ(jumps.between(0, 1).size(), 2);
}

TEST(sources, a_slight_divergence_does_not_charge_the_air)
{
  const auto fields = [](const std::string &density)
  {
    return sample(Case(bar_in_air() + harmonic(50) +
                       Settings{"Materials/copper/Conductivity=0", "Terminals/feed/Voltage=0",
                                "Sources/wire/Regions=bar", "Sources/wire/Current density=" + density})
                      ->solve_harmonic(50));
  };
  // Unprojected, this thousandth would give 1e-3 / (ω ε) = 4e5 V/m, where 1e-8 V/m is induced.
  EXPECT_LT(distance(fields("1e-3; 0; 1"), fields("0; 0; 1"), &FieldValues::electric_field), 1e-3);
}

TEST(sources, a_current_that_ends_in_the_air_needs_its_charge)
{
  const Settings dipole = three_layers() + transient(1, 4) +
                          Settings{"Terminals/feed/Voltage=0", "Sources/s/Regions=middle",
                                   "Sources/s/Current density=0; 0; (z - 0.01) * (0.02 - z)"};
  EXPECT_TRUE(is_refused(dipole, "not solenoidal"));
  // With ρs = -t div Js, D = -t Js plus the constant that keeps the voltage at zero.
  Case run(dipole + Settings{"Mesh/Degree=3", "Sources/s/Charge density=t * (2*z - 0.03)"});
  EXPECT_TRUE(is_close(probe(run.transient(), {0.003, 0.004, 0.005}).electric_flux_density[2], 1e-6 / 6 / 0.03, 1e-8));
}
} // namespace
} // namespace heaviside::test
