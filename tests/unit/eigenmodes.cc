// Resonances of boxes and lines, against their closed forms.

#include "support/line.h"

namespace heaviside::test
{
namespace
{
double speed_of_light()
{
  return 2 * constants::pi / wave_number(1);
}

Settings modes(double lowest, int count)
{
  return {"Analysis/Model=eigenmodes", "Analysis/Lowest frequency=" + to_text(lowest),
          "Analysis/Number of modes=" + std::to_string(count)};
}

/// A cube of 100 mm, whose mesh has all of its symmetries.
Settings cavity()
{
  return {"Mesh/Model=boxes",
          "Mesh/Length unit=mm",
          "Mesh/Largest cell=50",
          "Mesh/Degree=3",
          "Mesh/Regions/air/Boxes=0,0,0, 100,100,100",
          ("Mesh/Boundaries/all/Boxes=0,0,0, 0,100,100; 100,0,0, 100,100,100; 0,0,0, 100,0,100; 0,100,0, 100,100,100; "
           "0,0,0, 100,100,0; 0,0,100, 100,100,100"),
          "Materials/air/Regions=air"};
}

TEST(eigenmodes, a_cube_has_a_triple_mode_and_then_a_double_one)
{
  for (const std::string gauge : {"albanese", "generalized tree-cotree"})
  {
    Case run(cavity() + wall("metal", "perfect conductor", "all") + modes(1e5, 6) + Settings{"Gauge/Model=" + gauge});
    int number = 0;
    for (const int squares : {2, 2, 2, 3, 3, 5})
    {
      const Solution &mode = run->solve_mode(++number);
      EXPECT_TRUE(
          is_close(mode.time_or_frequency(), speed_of_light() * std::sqrt(squares) / 0.2, squares < 5 ? 2e-4 : 1e-2))
          << number;
      EXPECT_TRUE(std::isinf(mode.resonance()->quality_factor));
      EXPECT_TRUE(is_close(mode.electric_energy(), 0.5, 1e-6));
      EXPECT_TRUE(is_close(mode.magnetic_energy(), 0.5, 1e-6));
    }
  }
}

TEST(eigenmodes, the_losses_of_a_volume_and_of_a_skin_add_up)
{
  const double frequency = speed_of_light() * std::sqrt(2) / 0.2;
  const double of_volume = 2 * constants::pi * frequency * constants::vacuum_permittivity / 1e-5;
  // A third of the side over the skin depth.
  const double of_skin = 0.1 / 3 * std::sqrt(constants::pi * frequency * constants::vacuum_permeability * 5.8e7);
  for (const std::string solver : {"direct", "iterative"})
  {
    Case run(cavity() + wall("metal", "surface impedance", "all", {"Conductivity=5.8e7"}) + modes(1.5e9, 3) +
             Settings{"Materials/air/Conductivity=1e-5", "Linear solver/Model=" + solver});
    for (const int number : {1, 2, 3})
      EXPECT_TRUE(
          is_close(run->solve_mode(number).resonance()->quality_factor, 1 / (1 / of_volume + 1 / of_skin), 5e-3))
          << solver;
  }
}

TEST(eigenmodes, the_resistor_of_a_port_damps_a_line)
{
  // A line that is shorted at one end resonates as a quarter wave, and loses 1 - r² of its energy in each round trip.
  Case run(strip_line() + wall("metal", "perfect conductor", "plates, far") + modes(1e6, 2) +
           Settings{"Ports/in/Current=", "Ports/in/Series resistance=1000"});
  const double decay = std::log((1000 + line_impedance()) / (1000 - line_impedance()));
  for (const int number : {1, 2})
  {
    const Solution &mode = run->solve_mode(number);
    EXPECT_TRUE(is_close(mode.time_or_frequency(), (2 * number - 1) * speed_of_light() / (4 * line_length), 2e-4));
    EXPECT_TRUE(is_close(mode.resonance()->quality_factor, (2 * number - 1) * constants::pi / (2 * decay), 1e-3));
  }
}

TEST(eigenmodes, a_conductor_resonates_with_its_series_capacitor)
{
  // The bar's eddy currents decay at all rates, and none of them is a mode.
  const Settings bar = bar_in_air() + Settings{"Materials/copper/Conductivity=1e4"};
  Case run(bar + modes(1e3, 1) + Settings{"Terminals/feed/Series capacitance=1e-8"});
  const Solution &mode = run->solve_mode(1);
  const double frequency = mode.time_or_frequency();
  const Complex impedance = impedance_of(Case(bar + harmonic(frequency))->solve_harmonic(frequency), 1);
  EXPECT_TRUE(is_close(impedance.imag(), 1 / (2 * constants::pi * frequency * 1e-8), 1e-2));
}

TEST(eigenmodes, open_air_has_none)
{
  Case run(open_air(50) + modes(1e6, 1) + Settings{"Mesh/Largest cell=50"});
  EXPECT_TRUE(fails([&] { run->solve_mode(1); }, "the model has only 0 mode(s)"));
}
} // namespace
} // namespace heaviside::test
