// Probes and surfaces that lie between two media, where the fields jump.

#include "support/reports.h"

namespace heaviside::test
{
namespace
{
using namespace constants;

/// Hexahedra, the same with hanging nodes, and tetrahedra and prisms that are numbered at random.
std::vector<Settings> meshes()
{
  return {{}, random_refinement(), {"Mesh/Model=cut boxes", "Mesh/Shapes=mixed"}};
}

Settings probe_at(const std::string &name, const std::string &position)
{
  return {"Postprocess/" + name + "/Model=probe", "Postprocess/" + name + "/Position=" + position};
}

Settings surface(const std::string &name, const std::string &boxes, const std::string &sense)
{
  return {"Mesh/Boundaries/" + name + "/Boxes=" + boxes, "Postprocess/" + name + "/Model=surface",
          "Postprocess/" + name + "/Boundary=" + name, "Postprocess/" + name + "/" + sense};
}

Columns solve(const Settings &settings)
{
  Case run(settings + Settings{"Mesh/Degree=1"});
  return report(run, run->solve_static());
}
} // namespace

TEST(interfaces, probes_read_the_side_that_is_most_like_air)
{
  // On a face, on an edge between cells, and at a vertex.
  const Settings probes = probe_at("under", "0.002, 0.003, 0.01") + probe_at("over", "0.002, 0.003, 0.02") +
                          probe_at("edge", "0.01, 0.003, 0.02") + probe_at("corner", "0.01, 0.01, 0.01");
  for (const Settings &mesh : meshes())
    for (const auto &[middle, field] : {std::pair("Conductivity=1e7", -50.), {"Relative permittivity=2", -40.}})
    {
      const Columns columns =
          solve(three_layers() + mesh + probes + Settings{std::string("Materials/middle/") + middle});
      for (const std::string name : {"under", "over", "edge", "corner"})
        EXPECT_TRUE(is_close(columns.at(name + ".Ez"), field, 1e-9)) << name << " " << middle;
    }
}

TEST(interfaces, the_user_can_choose_the_side)
{
  const Columns columns =
      solve(three_layers() + probe_at("in", "0.002, 0.003, 0.01") + probe_at("far", "0.002, 0.003, 0.03") +
            Settings{"Materials/middle/Relative permittivity=2", "Postprocess/in/Side=middle",
                     "Postprocess/far/Side=middle"});
  EXPECT_TRUE(is_close(columns.at("in.Ez"), -20, 1e-9));
  EXPECT_TRUE(is_close(columns.at("far.Ez"), -40, 1e-9));
}

TEST(interfaces, a_probe_on_a_wire_has_its_current_and_temperature_and_the_flux_density_of_the_air)
{
  const Settings probes = probe_at("left", "0.01, 0.013, 0.004") + probe_at("right", "0.02, 0.013, 0.004") +
                          probe_at("air", "0.0099999, 0.013, 0.004") + probe_at("iron", "0.0100001, 0.013, 0.004");
  Case run(bar_in_air() + probes + transient(1e3, 4) +
           Settings{"Terminals/feed/Voltage=1e-3", "Materials/copper/Relative permeability=100", "Heat/Model=lumped",
                    "Materials/copper/Density=8900", "Materials/copper/Specific heat=385"});
  const Columns columns = report(run, run.transient());
  EXPECT_GT(columns.at("iron.temperature").real(), columns.at("air.temperature").real() + 10);
  for (const auto &[name, sign] : {std::pair<std::string, double>("left", 1), {"right", -1}})
  {
    EXPECT_TRUE(is_close(columns.at(name + ".Jz"), -6e7 * 1e-3 / 0.03, 1e-3));
    EXPECT_TRUE(is_close(columns.at(name + ".By"), sign * columns.at("air.By"), 1e-4));
    EXPECT_TRUE(is_close(columns.at(name + ".temperature"), columns.at("iron.temperature"), 1e-9));
  }
}

TEST(interfaces, a_probe_between_cells_keeps_the_symmetry_of_the_model)
{
  // On the bar's axis four cells meet. In each of them B is far from zero there.
  const Columns columns = solve(bar_in_air() + probe_at("axis", "0.015, 0.015, 0.004") +
                                probe_at("beside", "0.0151, 0.0151, 0.004") + Settings{"Mesh/Global refinements=1"});
  for (const std::string component : {".Bx", ".By"})
    EXPECT_LT(std::abs(columns.at("axis" + component)), 1e-9 * std::abs(columns.at("beside" + component)));
}

TEST(interfaces, the_faces_of_a_cube_add_up_to_the_charge_that_its_energy_implies)
{
  const Settings cube = three_layers() +
                        Settings{"Mesh/Regions/cube/Boxes=0,0,20, 10,10,30",
                                 "Mesh/Boundaries/top/Boxes=0,0,30, 10,10,30",
                                 "Mesh/Boundaries/bottom/Boxes=10,0,0, 20,20,0",
                                 "Materials/cube/Regions=cube",
                                 "Materials/cube/Conductivity=1e7",
                                 "Materials/middle/Relative permittivity=3",
                                 "Postprocess/base/Model=surface",
                                 "Postprocess/base/Boundary=bottom"} +
                        surface("underside", "0,0,20, 10,10,20", "Direction=0, 0, -1") +
                        surface("sides", "10,0,20, 10,10,30; 0,10,20, 10,10,30", "Out of=cube");
  for (const Settings &mesh : meshes())
  {
    Case run(cube + mesh);
    const Solution &solution = run->solve_static();
    const Columns columns = report(run, solution);
    const double charge = 2 * solution.electric_energy();
    EXPECT_TRUE(is_close(columns.at("underside.electric_flux") + columns.at("sides.electric_flux"), charge, 1e-9));
    EXPECT_TRUE(is_close(columns.at("base.electric_flux"), charge, 1e-9));
  }
}

TEST(interfaces, an_electrode_in_oil_gives_off_the_current_of_its_terminal)
{
  const Settings cube = three_layers() +
                        surface("cube", "0,0,20, 10,10,20; 10,0,20, 10,10,30; 0,10,20, 10,10,30", "Out of=cube") +
                        Settings{"Mesh/Regions/cube/Boxes=0,0,20, 10,10,30",
                                 "Mesh/Boundaries/top/Boxes=0,0,30, 10,10,30",
                                 "Materials/cube/Regions=cube",
                                 "Materials/cube/Conductivity=1e7",
                                 "Materials/lower/Conductivity=1e-9",
                                 "Materials/middle/Conductivity=1e-9",
                                 "Materials/upper/Conductivity=1e-9"};
  for (const Settings &mesh : meshes())
  {
    const Columns columns = solve(cube + mesh);
    EXPECT_TRUE(is_close(columns.at("cube.current"), columns.at("feed.current"), 1e-9));
    EXPECT_TRUE(is_close(columns.at("cube.electric_flux"), 2. * columns.at("electric_energy"), 1e-9));
  }
}

TEST(interfaces, a_graded_conductor_keeps_the_charge_in_its_volume)
{
  // J is uniform, and σ = 1 / (1 + 100 z) S/m gives E = J (1 + 100 z). The lower layer has 0.015 Ω m².
  Case run(three_layers() + surface("face", "0,0,10, 20,20,10", "Out of=middle") +
           Settings{"Materials/lower/Model=function", "Materials/lower/Conductivity=1 / (1 + 100 * z)",
                    "Materials/middle/Conductivity=2", "Materials/upper/Conductivity=2"});
  EXPECT_TRUE(is_close(report(run, run->solve_static()).at("face.electric_flux"),
                       vacuum_permittivity * 2 / 0.025 * layer_area, 1e-6));
}

TEST(interfaces, the_charge_between_two_lossy_layers_belongs_to_the_one_that_relaxes_faster)
{
  // In the steady state 1 V drives J through 1 + 1/4 + 1 resistances of a layer of 1 S/m.
  const double current_density = 1 / (2.25 * layer_thickness);
  const std::string face = "0,0,10, 20,20,10";
  for (const Settings &mesh : meshes())
  {
    const Columns columns = solve(three_layers() + mesh + surface("down", face, "Direction=0, 0, -1") +
                                  surface("out", face, "Out of=middle") + surface("in", face, "Out of=lower") +
                                  Settings{"Materials/lower/Conductivity=1", "Materials/middle/Conductivity=4",
                                           "Materials/upper/Conductivity=1"});
    for (const auto &[name, sign] : {std::pair<std::string, double>("down", 1), {"out", 1}, {"in", -1}})
    {
      EXPECT_TRUE(is_close(columns.at(name + ".current"), sign * current_density * layer_area, 1e-9));
      EXPECT_TRUE(is_close(columns.at(name + ".electric_flux"),
                           sign * vacuum_permittivity * current_density * layer_area, 1e-9));
      EXPECT_TRUE(is_close(columns.at(name + ".area"), layer_area, 1e-12));
    }
  }
}

TEST(interfaces, the_flux_out_of_a_ceramic_is_the_charge_on_which_it_ends)
{
  // Most lines from the feed run through the ceramic to a terminal beside it. The few that leave it come from a tiny
  // normal E on its side.
  Case run(three_layers() + surface("plane", "0,0,20, 20,20,20", "Out of=upper") +
           Settings{"Mesh/Model=cut boxes", "Mesh/Boundaries/top/Boxes=0,0,30, 5,5,30",
                    "Mesh/Boundaries/side/Boxes=10,10,30, 20,20,30", "Terminals/side/Boundary=side",
                    "Terminals/side/Voltage=0", "Materials/upper/Relative permittivity=1e4",
                    "Postprocess/base/Model=surface", "Postprocess/base/Boundary=bottom"});
  const Columns columns = report(run, run->solve_static());
  EXPECT_TRUE(is_close(columns.at("plane.electric_flux"), columns.at("base.electric_flux"), 1e-9));
}
} // namespace heaviside::test
