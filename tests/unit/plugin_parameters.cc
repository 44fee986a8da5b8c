// Parameters and columns of the built-in plugins that no larger test depends on, each against its definition.

#include "support/reports.h"

#include "parameters/prm_reader.h"

#include <heaviside/base/parallel.h>

namespace heaviside::test
{
namespace
{
using namespace constants;

template <typename Family>
class Alone
{
public:
  Alone(const std::string &name, const Settings &settings)
  {
    for (const std::string &setting : settings)
      apply_override(setting, section);
    Parameters parameters(section);
    plugin = create_plugin(Family::family, name, parameters);
  }

  const Family *operator->() const { return &dynamic_cast<const Family &>(*plugin); }

private:
  Section section;
  std::unique_ptr<Plugin> plugin;
};

/// The least and the greatest thickness of the cells in a region.
std::pair<double, double> thicknesses(const Settings &settings, const std::string &region)
{
  Case run(settings + Settings{"Mesh/Degree=1"});
  const Mesh &mesh = run.discretisation().space.mesh;
  const std::vector<bool> is_inside = mesh.lies_in({{region}, {}});
  double least = HUGE_VAL;
  double greatest = 0;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < 6 && is_inside[cell]; ++face)
    {
      least = std::min(least, mesh.thickness(cell, face));
      greatest = std::max(greatest, mesh.thickness(cell, face));
    }
  return {-parallel::maximum(-least), parallel::maximum(greatest)};
}
} // namespace

TEST(plugin_parameters, a_pulse_train_has_its_delay_slopes_low_level_and_end)
{
  const Alone<Waveform> train(
      "pulse train", {"Period=10", "Width=3", "Rise time=1", "Fall time=2", "Delay=5", "Low level=-1", "Pulses=2"});
  for (const auto &[time, value] :
       {std::pair(4., -1.), {5.25, -0.5}, {7., 1.}, {9.5, 0.5}, {12., -1.}, {17., 1.}, {27., -1.}})
    EXPECT_NEAR(train->value(time), value, 1e-14) << time;
  EXPECT_EQ(train->corners(100), (std::vector<double>{5, 6, 9, 11, 15, 16, 19, 21}));
}

TEST(plugin_parameters, a_double_exponential_begins_at_its_delay)
{
  // With x = exp(-age / 2) it is 4 (x - x²), whose peak lies at x = 1/2.
  const Alone<Waveform> impulse("double exponential", {"Rise constant=1", "Decay constant=2", "Delay=3"});
  EXPECT_EQ(impulse->value(2.9), 0);
  EXPECT_NEAR(impulse->value(3 + 2 * std::log(2)), 1, 1e-14);
  EXPECT_NEAR(impulse->value(3 + 2 * std::log(4)), 0.75, 1e-14);
  EXPECT_EQ(impulse->corners(10), std::vector<double>{3});
}

TEST(plugin_parameters, materials_have_the_properties_that_they_are_given)
{
  const Alone<Material> metal("linear resistivity",
                              {"Conductivity=6", "Temperature coefficient=0.01", "Reference temperature=400"});
  EXPECT_NEAR(metal->conductivity({{}, 450}), 4, 1e-14);

  const Alone<Material> steel(
      "bh curve", {"Conductivity=7", "Curve file=" + project_path("parameter_files/materials/team13_steel.csv")});
  EXPECT_EQ(steel->conductivity({}), 7);

  const Alone<Material> given(
      "function", {"Conductivity=x + 10 * T", "Relative permittivity=y + 10 * E", "Relative permeability=z + 10 * B"});
  const MaterialPoint point{{1, 2, 3}, 4, 5, 6};
  EXPECT_EQ(given->conductivity(point), 41);
  EXPECT_EQ(given->relative_permittivity(point), 52);
  EXPECT_EQ(given->relative_permeability(point), 63);
}

TEST(plugin_parameters, a_uniform_field_has_its_centre)
{
  const Alone<Source> source("uniform field", {"Flux density=0; 0; t", "Centre=1, 2, 3"});
  EXPECT_EQ(source->applied_field().value().centre, (Point{1, 2, 3}));
}

TEST(plugin_parameters, all_heat_of_a_steady_bar_flows_out)
{
  // 0.03 V on 5 microohm give 180 W.
  const Settings bar =
      bar_in_air() + Settings{"Terminals/feed/Voltage=0.03",        "Materials/copper/Density=8960",
                              "Materials/copper/Specific heat=385", "Materials/copper/Thermal conductivity=400",
                              "Heat/Heat transfer coefficient=1e4", "Heat/Ambient temperature=283.15"};
  Case lumped(bar + Settings{"Heat/Model=lumped"});
  EXPECT_TRUE(is_close(report(lumped, lumped->solve_static()).at("heat_outflow"), 180, 1e-9));

  // Cooled at its foot alone, it has a parabola of temperatures whose vertex lies at its head.
  Case rod(
      bar +
      Settings{
          "Heat/Model=conduction", "Heat/Other surfaces=convective", "Heat/Insulated boundaries=top, sides",
          "Mesh/Boundaries/sides/Boxes=10,10,0, 10,20,30; 20,10,0, 20,20,30; 10,10,0, 20,10,30; 10,20,0, 20,20,30"});
  const Columns columns = report(rod, rod->solve_static());
  const double foot = 283.15 + 180 / (1e4 * 1e-4);
  const double span = 6e7 * 0.03 * 0.03 / (2 * 400);
  EXPECT_TRUE(is_close(columns.at("heat_outflow"), 180, 1e-9));
  EXPECT_TRUE(is_close(columns.at("copper.heating"), 180, 1e-9));
  EXPECT_TRUE(is_close(columns.at("copper.temperature"), foot + 2 * span / 3, 1e-9));
  // The last quadrature point lies within 2 mm of the head.
  EXPECT_NEAR(columns.at("copper.highest_temperature").real(), foot + span, span * std::pow(2. / 30, 2));
}

TEST(plugin_parameters, a_coils_columns_obey_ohms_and_faradays_laws)
{
  Case run(Settings{"include tests/regression/force_weakly_magnetic.prm", "Mesh/Degree=1", "Sources/c/Resistance=3"} +
           harmonic(1e3));
  const Columns columns = report(run, run->solve_harmonic(1e3));
  const Complex induced = Complex(0, 2e3 * pi) * columns.at("c.flux_linkage");
  EXPECT_TRUE(is_close(columns.at("c.wire_loss"), 3 * 100 * 100 / 2., 1e-12));
  EXPECT_TRUE(is_close(columns.at("c.voltage"), 3. * 100 + induced, 1e-9));
  EXPECT_TRUE(is_close(columns.at("magnetic_energy"), 100. * columns.at("c.flux_linkage") / 4., 1e-6));
}

TEST(plugin_parameters, the_column_of_the_electric_energy_is_that_of_the_capacitor)
{
  Case run(three_layers() + Settings{"Mesh/Degree=1"});
  EXPECT_TRUE(is_close(report(run, run->solve_static()).at("electric_energy"),
                       vacuum_permittivity * layer_area / (3 * layer_thickness) / 2, 1e-10));
}

TEST(plugin_parameters, a_range_of_frequencies_begins_at_its_start)
{
  const Alone<Analysis> sweep("harmonic", {"Start frequency=10", "End frequency=1000", "Number of frequencies=3"});
  const std::vector<double> frequencies = sweep->schedule().frequencies;
  ASSERT_EQ(frequencies.size(), 3);
  for (int index = 0; index < 3; ++index)
    EXPECT_TRUE(is_close(frequencies[index], 10 * std::pow(10, index), 1e-13));
}

TEST(plugin_parameters, boxes_are_graded_and_cut_as_asked)
{
  // From both faces of the bar: 1, 4, 4 and 1 mm.
  const auto [least, greatest] =
      thicknesses(bar_in_air() + Settings{"Mesh/Smallest cell=1", "Mesh/Growth=4", "Mesh/Largest cell=4"}, "bar");
  EXPECT_NEAR(least, 1e-3, 1e-15);
  EXPECT_NEAR(greatest, 4e-3, 1e-15);
  for (const char *plane : {"Mesh/X planes=12", "Mesh/Y planes=12", "Mesh/Z planes=2"})
    EXPECT_NEAR(thicknesses(bar_in_air() + Settings{plane}, "bar").first, 2e-3, 1e-15) << plane;
}

TEST(plugin_parameters, a_region_is_refined_to_its_level)
{
  const auto [least, greatest] =
      thicknesses(bar_in_air() + Settings{"Mesh refinement/bar/Model=region", "Mesh refinement/bar/Regions=bar",
                                          "Mesh refinement/bar/Level=2"},
                  "bar");
  EXPECT_NEAR(least, 2.5e-3, 1e-15);
  EXPECT_NEAR(greatest, 2.5e-3, 1e-15);
}

TEST(plugin_parameters, the_outermost_cells_follow_the_skin_depth_in_iron)
{
  // The skin depth is 2.05 mm. Cells of 10 mm are halved until they are no thicker than 1.5 times that.
  const Settings iron = {"Materials/copper/Relative permeability=100", "Mesh refinement/Model=skin depth",
                         "Mesh refinement/Thickness=1.5"};
  EXPECT_NEAR(thicknesses(bar_in_air() + harmonic(10) + iron, "bar").first, 2.5e-3, 1e-15);
}
} // namespace heaviside::test
