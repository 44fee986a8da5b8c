// The postprocessor 'force', from weak materials to iron and from DC to waves.

#include "support/reports.h"

#include <heaviside/base/log.h>

namespace heaviside::test
{
namespace
{
using namespace constants;

Settings force_on(const std::string &regions)
{
  return {"Postprocess/F/Model=force", "Postprocess/F/Regions=" + regions};
}

double force(const Settings &settings, const std::string &column)
{
  Case run(settings);
  return report(run, run->solve_static()).at("F." + column).real();
}

/// A line of 2 x 2 mm along x, with Ez and Hy. It is open at x = 0, where a source fills 10 mm, and shorted at 200 mm.
/// The slab 'body' lies from 100 to 130 mm.
Settings slab_in_a_line()
{
  return force_on("body") + Settings{"Mesh/Model=boxes",
                                     "Mesh/Length unit=mm",
                                     "Mesh/Largest cell=10",
                                     "Mesh/Regions/air/Boxes=0,0,0, 200,2,2",
                                     "Mesh/Regions/source/Boxes=0,0,0, 10,2,2",
                                     "Mesh/Regions/body/Boxes=100,0,0, 130,2,2",
                                     "Mesh/Boundaries/metal/Boxes=0,0,0, 200,2,0; 0,0,2, 200,2,2; 200,0,0, 200,2,2",
                                     "Mesh/Boundaries/open/Boxes=0,0,0, 200,0,2; 0,2,0, 200,2,2; 0,0,0, 0,2,2",
                                     "Walls/Magnetic=open",
                                     "Walls/Flux parallel=metal",
                                     "Materials/air/Regions=air, source",
                                     "Materials/glass/Regions=body",
                                     "Sources/s/Regions=source",
                                     "Sources/s/Current density=0; 0; 1e4"};
}
constexpr double line_area = 4e-6;
} // namespace

TEST(forces, a_slab_with_a_current_feels_the_pressure_behind_it_whatever_its_permeability)
{
  const double field = 1e4 * 0.03;
  for (const double permeability : {0.1, 0.5, 1., 1 + 1e-6, 1.3, 2.5, 1000.})
  {
    Case run(
        slab_in_a_line() + harmonic(0) +
        Settings{"Sources/s/Regions=body", "Materials/glass/Relative permeability=" + to_exact_text(permeability)});
    EXPECT_TRUE(is_close(report(run, run->solve_harmonic(0)).at("F.Fx"),
                         -vacuum_permeability * field * field / 4 * line_area, 1e-8))
        << permeability;
  }
}

/// The reference is the regression's, and for the stronger materials that of a mesh on which the two ways agree to 0.4
/// %.
TEST(forces, a_ring_above_a_coil_has_one_accuracy_over_the_range_of_permeability)
{
  const double slope = -0.00107 / 0.0009;
  for (const auto &[permeability, expected] :
       {std::pair(1 + 1e-6, 1e-6 * slope), {1 - 1e-5, -1e-5 * slope}, {1.5, -0.501}, {2., -0.865}})
    EXPECT_TRUE(is_close(force({"include tests/regression/force_weakly_magnetic.prm",
                                "Materials/fe/Relative permeability=" + to_exact_text(permeability)},
                               "Fz"),
                         expected, 0.07))
        << permeability;
}

TEST(forces, a_body_like_its_surroundings_feels_none)
{
  const Settings settings = {"include tests/regression/force_weakly_magnetic.prm", "Mesh/Degree=1"};
  EXPECT_LT(std::abs(force(settings + Settings{"Materials/air/Relative permeability=1.0009"}, "Fz")),
            1e-9 * std::abs(force(settings, "Fz")));
}

TEST(forces, magnetic_material_next_to_the_body_adds_nothing_of_its_own)
{
  // The neighbour is pressed by the same H from both of its sides.
  const double field = 1e4 * 0.03;
  for (const char *permeability : {"1", "1.2", "100"})
  {
    Case run(slab_in_a_line() + harmonic(0) +
             Settings{"Mesh/Regions/iron/Boxes=130,0,0, 140,2,2", "Materials/iron/Regions=iron",
                      "Materials/iron/Relative permeability=50", "Sources/s/Regions=body",
                      std::string("Materials/glass/Relative permeability=") + permeability});
    EXPECT_TRUE(is_close(report(run, run->solve_harmonic(0)).at("F.Fx"),
                         -vacuum_permeability * field * field / 4 * line_area, 1e-8))
        << permeability;
  }
}

TEST(forces, a_weak_dielectric_is_drawn_in_proportion_to_its_susceptibility)
{
  // The field falls off away from a small terminal. No closed form is known, but the limit must exist and attract.
  const auto per_susceptibility = [](double susceptibility)
  {
    return force(three_layers() + force_on("middle") +
                     Settings{"Mesh/Boundaries/top/Boxes=0,0,30, 10,10,30", "Analysis/Magnetic correction=false",
                              "Materials/middle/Relative permittivity=" + to_exact_text(1 + susceptibility)},
                 "Fz") /
           susceptibility;
  };
  EXPECT_GT(per_susceptibility(1e-6), 0);
  EXPECT_TRUE(is_close(per_susceptibility(1e-6), per_susceptibility(1e-3), 1e-2));
}

TEST(forces, a_dielectric_on_an_electrode_is_pulled_at_its_free_face)
{
  for (const double permittivity : {1.001, 2.5, 10.})
    for (const char *cells : {"Mesh/Model=boxes", "Mesh/Model=cut boxes"})
    {
      const double field = 1 / (layer_thickness * (1 + 1 / permittivity));
      EXPECT_TRUE(is_close(force(three_layers() + force_on("middle") +
                                     Settings{cells, "Mesh/Degree=1", "Materials/lower/Conductivity=1e7",
                                              "Materials/middle/Relative permittivity=" + to_exact_text(permittivity)},
                                 "Fz"),
                           vacuum_permittivity * field * field / 2 * (1 - 1 / permittivity) * layer_area, 1e-8))
          << permittivity << cells;
    }
}

TEST(forces, the_polarisation_current_feels_a_steady_magnetic_field)
{
  for (const double permittivity : {1.01, 4.})
  {
    Case run(three_layers() + force_on("middle") + transient(1e-3, 5) +
             Settings{"Mesh/Degree=1", "Materials/middle/Relative permittivity=" + to_exact_text(permittivity),
                      "Terminals/feed/Voltage=1e3 * t", "Sources/outside/Model=uniform field",
                      "Sources/outside/Flux density=0.5; 0; 0"});
    const double current_density =
        -vacuum_permittivity * (permittivity - 1) * 1e3 / (layer_thickness * (2 * permittivity + 1));
    EXPECT_TRUE(
        is_close(report(run, run.transient()).at("F.Fy"), current_density * 0.5 * layer_area * layer_thickness, 1e-4))
        << permittivity;
  }
}

/// With Ez = e(x) cos θ and Hy = e'(x) sin θ / (ω μ0), the force is the difference of the pressures on the slab's two
/// sides, less the rate of the momentum ∫ E × H / c² between them.
TEST(forces, a_slab_in_a_standing_wave_at_each_instant)
{
  const double omega = 2 * pi * 5e8;
  const double k = omega * std::sqrt(vacuum_permittivity * vacuum_permeability);
  for (const double permittivity : {1.1, 4.})
  {
    // e and e' / k, carried from the short through the air, the slab, the air and the source, where H = 0 at x = 0.
    using Wave = std::array<double, 2>;
    const auto carry = [&](const Wave &wave, double length, double index) -> Wave
    {
      const double phase = k * index * length;
      return {wave[0] * std::cos(phase) - wave[1] / index * std::sin(phase),
              wave[0] * index * std::sin(phase) + wave[1] * std::cos(phase)};
    };
    const Wave behind = carry({0, 1}, 0.07, 1);
    const Wave before = carry(behind, 0.03, std::sqrt(permittivity));
    const double amplitude = 1e4 / (omega * vacuum_permittivity) * std::sin(k * 0.01) / carry(before, 0.1, 1)[1];
    const double electric = behind[0] * behind[0] - before[0] * before[0];
    const double magnetic = behind[1] * behind[1] - before[1] * before[1];
    const double scale = vacuum_permittivity * amplitude * amplitude / 2 * line_area;

    Case run(slab_in_a_line() + transient(1e-9, 100) +
             Settings{"Materials/glass/Relative permittivity=" + to_exact_text(permittivity), "Mesh/Degree=2",
                      "Sources/s/Current density=0; 0; 1e4 * sin(pi * 1e9 * t)", "Analysis/Initial frequency=5e8"});
    int row = 0;
    run.transient(
        [&](const Solution &solution)
        {
          if (row++ % 10 != 0)
            return;
          const double theta = omega * solution.time_or_frequency();
          const double expected = -electric * std::pow(std::cos(theta), 2) - magnetic * std::pow(std::sin(theta), 2) +
                                  electric * std::cos(2 * theta);
          EXPECT_NEAR(report(run, solution).at("F.Fx").real(), scale * expected,
                      0.01 * scale * std::abs(electric + magnetic))
              << permittivity << " at " << theta;
        });
  }
}
} // namespace heaviside::test
