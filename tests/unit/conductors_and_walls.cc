#include "base/text.h"
#include "support/case.h"

namespace heaviside::test
{
namespace
{
using namespace constants;

TEST(conductors_and_walls, layers_of_any_contrast_act_in_series)
{
  // Copper floating in air, copper floating in oil, copper that ends in a gap, and a poor conductor on an insulator.
  for (const Point &sigma : {Point{0, 6e7, 0}, Point{1e-12, 6e7, 3e-12}, Point{0, 1e-10, 6e7}, Point{1e-3, 0, 1e-15}})
    for (const double frequency : {1e-6, 50.})
    {
      Settings settings = three_layers() + harmonic(frequency) + Settings{"Materials/lower/Relative permittivity=3"};
      std::array<Complex, 3> impedances;
      for (int layer = 0; layer < 3; ++layer)
      {
        settings.push_back("Materials/" + Settings{"lower", "middle", "upper"}[layer] +
                           "/Conductivity=" + to_exact_text(sigma[layer]));
        impedances[layer] = layer_thickness / layer_area /
                            Complex(sigma[layer], 2 * pi * frequency * vacuum_permittivity * (layer == 0 ? 3 : 1));
      }
      const Complex current = 1. / (impedances[0] + impedances[1] + impedances[2]);
      Case run(settings);
      const Solution &solution = run->solve_harmonic(frequency);
      EXPECT_TRUE(is_close(feed(solution).current, current, 1e-9));
      EXPECT_TRUE(is_close(solution.terminals()[0].current, -current, 1e-9));
      EXPECT_TRUE(is_close(probe(solution, {0.004, 0.013, layer_thickness}).potential, current * impedances[0], 1e-9));
    }
}

TEST(conductors_and_walls, a_current_drive_sees_the_same_impedance_as_a_voltage_drive)
{
  for (const double frequency : {0., 150., 1e9})
  {
    const Complex admittance = feed(Case(bar_in_air() + harmonic(frequency))->solve_harmonic(frequency)).current;
    Case run(bar_in_air() + harmonic(frequency) + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=2"});
    const Solution::Terminal terminal = feed(run->solve_harmonic(frequency));
    // Rounding grows with the square of a cell's size over the skin depth.
    const double tolerance = 1e-12 + 1e-14 * 2 * pi * frequency * vacuum_permeability * 6e7 * 0.01 * 0.01;
    EXPECT_TRUE(is_close(terminal.current, 2, tolerance));
    EXPECT_TRUE(is_close(terminal.voltage, 2. / admittance, tolerance));
  }
}

TEST(conductors_and_walls, a_slab_between_magnetic_walls_has_the_skin_effect_of_one_dimension)
{
  // Z = (l / σ A) k a coth(k a) for a slab of half-width a.
  constexpr double frequency = 500;
  Case run(three_layers() + harmonic(frequency) +
           Settings{"Mesh/Degree=4", "Mesh/Largest cell=5", "Mesh/Regions/lower/Boxes=0,0,0, 20,20,10",
                    "Mesh/Boundaries/ends/Boxes=0,0,0, 20,0,30; 0,20,0, 20,20,30", "Walls/Magnetic=ends",
                    "Materials/lower/Conductivity=1e7", "Materials/middle/Conductivity=1e7",
                    "Materials/upper/Conductivity=1e7"});
  const Complex ka = 0.01 * std::sqrt(Complex(0, 2 * pi * frequency * vacuum_permeability * 1e7));
  EXPECT_TRUE(is_close(feed(run->solve_harmonic(frequency)).current,
                       1e7 * layer_area / (3 * layer_thickness) * std::tanh(ka) / ka, 1e-7));
}

TEST(conductors_and_walls, holes_lined_with_magnetic_walls_are_refused)
{
  const Settings ring = {"Mesh/Model=boxes",
                         "Mesh/Largest cell=1",
                         "Materials/air/Regions=ring",
                         "Analysis/Model=static",
                         "Mesh/Regions/ring/Boxes=0,0,0, 3,1,1; 0,2,0, 3,3,1; 0,0,0, 1,3,1; 2,0,0, 3,3,1",
                         "Mesh/Boundaries/all/Boxes=0,0,0, 3,3,1"};
  EXPECT_TRUE(is_refused(ring + Settings{"Walls/Magnetic=all"}, "1 hole(s)"));
  EXPECT_NO_THROW(Case{ring});
}

TEST(conductors_and_walls, drives_without_a_solution_are_refused)
{
  const Settings fed = three_layers() + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=1"};
  EXPECT_TRUE(is_refused(fed, "no steady state"));
  EXPECT_TRUE(
      is_refused(fed + Settings{"Terminals/ground/Voltage=", "Terminals/ground/Current=-1"}, "give one 'Voltage = 0'"));
  EXPECT_TRUE(
      is_refused(three_layers() + harmonic(50) + Settings{"Terminals/feed/Voltage=sin(t)"}, "takes amplitudes"));
}
} // namespace
} // namespace heaviside::test
