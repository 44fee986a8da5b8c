// Ports through sheets and cuts, and terminals on inner faces. Those between contacts are in open_space.cc.

#include "support/line.h"

namespace heaviside::test
{
namespace
{
constexpr Complex i(0, 1);

Settings perfect_line()
{
  return strip_line() + wall("metal", "perfect conductor", "plates");
}

/// The bar between two terminals at 0 V, cut in the middle. It closes through the ground.
Settings cut_bar()
{
  return bar_in_air() +
         Settings{"Terminals/feed/Voltage=0", "Mesh/Boundaries/cut/Boxes=10,10,10, 20,20,10", "Ports/cut/Through=cut"};
}

TEST(lumped_ports, a_load_ends_a_line)
{
  for (const Settings &method : every_method())
    for (const double frequency : {0., 1e-3, 1e9})
    {
      Case run(perfect_line() + harmonic(frequency) + method +
               Settings{"Ports/out/Through=far", "Ports/out/Series resistance=100"});
      const Solution &solution = run->solve_harmonic(frequency);
      const Complex tangent = i * std::tan(wave_number(frequency) * line_length);
      const double z = line_impedance();
      EXPECT_TRUE(is_close(impedance_of(solution), z * (100. + z * tangent) / (z + 100. * tangent), 2e-4))
          << method[0] << frequency;
      EXPECT_TRUE(is_close(impedance_of(solution, 1), -100, 1e-6)) << method[0] << frequency;
    }
}

TEST(lumped_ports, a_voltage_drives_a_shorted_line)
{
  Case run(perfect_line() + wall("short", "perfect conductor", "far") + harmonic(1e3) +
           Settings{"Ports/in/Current=", "Ports/in/Voltage=2"});
  const Solution &solution = run->solve_harmonic(1e3);
  EXPECT_TRUE(
      is_close(solution.terminals()[0].current, 2. / (i * line_impedance() * wave_number(1e3) * line_length), 1e-8));
}

TEST(lumped_ports, an_open_line_has_its_capacitance_at_0_hz)
{
  Case run(perfect_line() +
           Settings{"Walls/Magnetic=sides, far", "Analysis/Model=impedance", "Analysis/Frequencies=0"});
  const Network &network = *run->solve_harmonic(0).network();
  EXPECT_FALSE(network.impedance[0][0]);
  EXPECT_TRUE(
      is_close(*network.capacitance[0][0], constants::vacuum_permittivity * line_length * line_width / line_gap, 1e-9));
}

TEST(lumped_ports, sheets_in_parallel_have_their_shared_conductor_as_the_plus_end)
{
  // A third plate splits the gap into 4 and 6 mm, and a wall joins the outer two.
  const Settings three_plates = {"Mesh/Z planes=4", "Mesh/Boundaries/inner/Boxes=0,0,4, 50,20,4",
                                 "Walls/metal/Boundary=plates, inner, far", "Mesh/Boundaries/near/Boxes=0,0,0, 0,20,4",
                                 "Mesh/Boundaries/above/Boxes=0,0,4, 0,20,10"};
  EXPECT_TRUE(
      is_refused(perfect_line() + three_plates + Settings{"Mesh/Boundaries/near/Boxes=0,0,0, 0,20,10"}, "in 3 places"));
  const Settings apart = {"Mesh/Y planes=9, 11",
                          "Mesh/Boundaries/near/Boxes=0,0,0, 0,9,4",
                          "Mesh/Boundaries/above/Boxes=0,11,4, 0,20,10",
                          "Mesh/Boundaries/rest/Boxes=0,9,0, 0,20,4; 0,0,4, 0,11,10",
                          "Walls/Magnetic=sides, rest",
                          "Ports/in/Through=near, above"};
  Case run(perfect_line() + three_plates + apart + Settings{"Ports/in/Current=", "Ports/in/Voltage=1"});
  const Solution &solution = run->solve_static();
  EXPECT_TRUE(is_close(probe(solution, {0.01, 0.01, 0.002}).electric_field[2], -250, 1e-3));
  EXPECT_TRUE(is_close(probe(solution, {0.01, 0.01, 0.007}).electric_field[2], 1000. / 6, 1e-3));
}

TEST(lumped_ports, a_cut_drives_a_conductor_as_its_terminals_would)
{
  for (const double frequency : {0., 1e3})
  {
    Case by_terminals(bar_in_air() + harmonic(frequency));
    const Complex expected = impedance_of(by_terminals->solve_harmonic(frequency), 1);
    for (const std::string drive : {"Voltage=1", "Current=1"})
      for (const Settings &method : every_method())
        if (method != random_refinement() || frequency == 0)
        {
          Case run(cut_bar() + harmonic(frequency) + method + Settings{"Ports/cut/" + drive});
          const Solution &solution = run->solve_harmonic(frequency);
          EXPECT_TRUE(is_close(impedance_of(solution, 2), expected, 1e-6)) << drive << method[0] << frequency;
          // The current flows along +z, and so enters by the terminal at the bottom.
          EXPECT_TRUE(is_close(solution.terminals()[0].current, solution.terminals()[2].current, 1e-6));
        }
  }
}

TEST(lumped_ports, a_cut_holds_where_the_conductor_is_finer_than_the_air)
{
  const Settings finer = harmonic(1e3) + Settings{"Mesh refinement/Model=region", "Mesh refinement/Regions=bar",
                                                  "Mesh refinement/Level=1"};
  Case by_terminals(bar_in_air() + finer);
  Case by_cut(cut_bar() + finer + Settings{"Ports/cut/Current=1"});
  EXPECT_TRUE(
      is_close(impedance_of(by_cut->solve_harmonic(1e3), 2), impedance_of(by_terminals->solve_harmonic(1e3), 1), 1e-8));
}

TEST(lumped_ports, a_cut_takes_series_elements_in_time)
{
  const Settings discharge = transient(1e-4, 40) + Settings{"Mesh/Degree=1"};
  for (const std::string integrator : {"bdf2", "adaptive"})
  {
    const auto with = [&](const std::string &place)
    {
      return Settings{place + "Voltage=1", place + "Series resistance=1e-4", place + "Series capacitance=0.1",
                      "Magnetic integrator/Model=" + integrator};
    };
    Case by_terminals(bar_in_air() + discharge + with("Terminals/feed/"));
    Case by_cut(cut_bar() + discharge + with("Ports/cut/"));
    EXPECT_TRUE(is_close(by_cut.transient().terminals()[2].current, feed(by_terminals.transient()).current, 1e-3))
        << integrator;
  }
}

TEST(lumped_ports, a_foil_between_two_plates_is_a_terminal)
{
  const Settings foil =
      three_layers() + Settings{"Mesh/Boundaries/foil/Boxes=0,0,10, 20,20,10", "Terminals/ground/Boundary=bottom, top",
                                "Terminals/feed/Boundary=foil"};
  const double capacitance = constants::vacuum_permittivity * layer_area * 1.5 / layer_thickness;
  for (const std::string correction : {"false", "true"})
  {
    Case run(foil + harmonic(50) + Settings{"Analysis/Magnetic correction=" + correction});
    EXPECT_TRUE(is_close(feed(run->solve_harmonic(50)).current, i * 100. * constants::pi * capacitance, 1e-8));
  }
}

TEST(lumped_ports, ill_posed_ones_are_refused_by_name)
{
  EXPECT_TRUE(is_refused(strip_line(), "port 'in' has a sheet at (0, 0.005, 0.005) m that touches no conductor"));
  EXPECT_TRUE(
      is_refused(perfect_line() + Settings{"Mesh/Boundaries/plates/Boxes=0,0,0, 100,20,0"}, "touches one conductor"));
  EXPECT_TRUE(is_refused(perfect_line() + Settings{"Walls/Magnetic=", "Walls/metal/Boundary=plates, sides"},
                         "shorted by a wall"));
  EXPECT_TRUE(is_refused(perfect_line() + Settings{"Walls/metal/Boundary=plates, near"},
                         "port 'in' is shorted by the wall 'metal'"));
  EXPECT_TRUE(is_refused(perfect_line() + Settings{"Walls/Magnetic=", "Walls/Flux parallel=sides"},
                         "touches a flux-parallel wall"));
  EXPECT_TRUE(is_refused(perfect_line(), "port 'in' is fed a direct current"));
  EXPECT_TRUE(is_refused(perfect_line() +
                             Settings{"Walls/metal/Boundary=plates, far", "Ports/in/Current=", "Ports/in/Voltage=1"},
                         "shorted by perfect conductors"));
  EXPECT_TRUE(is_refused(perfect_line() + Settings{"Ports/in/From=far"}, "'From' and 'To' must be blank"));
  EXPECT_TRUE(is_refused(strip_line() + Settings{"Ports/in/Through=", "Ports/in/From=near", "Ports/in/To=far"},
                         "no conductor joins the contacts of port 'in'"));
  EXPECT_TRUE(is_refused(perfect_line() + Settings{"Ports/in/Through=", "Ports/in/From=near", "Ports/in/To=far"},
                         "port 'in' is shorted"));
  const Settings driven = cut_bar() + Settings{"Ports/cut/Voltage=1"};
  EXPECT_TRUE(is_refused(driven + Settings{"Terminals/feed/Voltage=", "Terminals/feed/Floating=true"},
                         "cuts a conductor that is not closed"));
  EXPECT_TRUE(is_refused(driven + Settings{"Mesh/X planes=15", "Mesh/Boundaries/cut/Boxes=10,10,10, 15,20,10"},
                         "the conductor's whole section"));
}
} // namespace
} // namespace heaviside::test
