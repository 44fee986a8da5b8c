// Every feature on tetrahedra and prisms that are numbered at random. The meshes are boxes, cut up.

#include "spaces/cell_field.h"
#include "spaces/field_transfer.h"
#include "support/reports.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <cmath>
#include <set>

namespace heaviside::test
{
namespace
{
using namespace constants;

Settings cut(const std::string &shapes = "mixed")
{
  return {"Mesh/Model=cut boxes", "Mesh/Shapes=" + shapes};
}

/// A bar, a floating block of metal and a lossy dielectric.
Settings mixed_media()
{
  return bar_in_air() + cut() +
         Settings{"Mesh/Regions/air/Boxes=0,0,0, 40,30,30",   "Mesh/Regions/block/Boxes=30,10,10, 40,20,20",
                  "Mesh/Regions/resin/Boxes=0,0,0, 10,30,20", "Materials/block/Regions=block",
                  "Materials/block/Conductivity=1e6",         "Materials/resin/Regions=resin",
                  "Materials/resin/Conductivity=1e-8",        "Materials/resin/Relative permittivity=4"};
}

Settings current_drive(const std::string &current)
{
  return {"Terminals/feed/Voltage=", "Terminals/feed/Current=" + current};
}

void expect_same_fields(const Samples &samples, const Samples &reference, double tolerance)
{
  EXPECT_LT(distance(samples, reference, &FieldValues::electric_field), tolerance);
  EXPECT_LT(distance(samples, reference, &FieldValues::magnetic_flux_density), tolerance);
}

TEST(unstructured, all_gauges_give_the_same_fields_at_every_time_step)
{
  for (const double step : {1e-10, 1e-5, 1., 1e10})
  {
    const auto fields = [&](const std::string &choice)
    {
      return sample(
          Case(mixed_media() + transient(step, 1) +
               Settings{"Terminals/feed/Voltage=t/" + to_exact_text(step), "Materials/copper/Conductivity=1e4", choice})
              .transient());
    };
    const Samples reference = fields("Gauge/Model=albanese");
    for (const char *choice : {"Gauge/Model=orthogonal", "Gauge/Model=generalized tree-cotree", "Gauge/Tree seed=7"})
    {
      SCOPED_TRACE(choice + (" at " + to_text(step)));
      expect_same_fields(fields(choice), reference, 1e-8);
    }
  }
}

TEST(unstructured, the_iterative_solver_and_the_reduction_give_the_direct_solvers_fields)
{
  const Settings settings =
      mixed_media() + current_drive("1") + Settings{"Analysis/Model=harmonic", "Analysis/Frequencies=50, 400"};
  const Samples reference = sample(Case(settings + Settings{"Linear solver/Model=direct"})->solve_harmonic(400));
  Case iterative(settings + Settings{"Linear solver/Model=iterative", "Linear solver/Fall back=false"});
  const Solution &solution = iterative->solve_harmonic(400);
  expect_same_fields(sample(solution), reference, 1e-6);
  EXPECT_GT(solution.linear_iterations(), 0);

  Case reduced(settings + Settings{"Model reduction/Mode=on"});
  expect_same_fields(sample(reduced->solve_harmonic(400)), reference, 1e-5);
  EXPECT_TRUE(reduced->is_reduced(400));
}

TEST(unstructured, a_floating_plate_stays_exact_at_every_degree_and_after_refinement)
{
  for (const char *choice :
       {"Mesh/Degree=1", "Mesh/Degree=4", "Mesh/Global refinements=1", "Mesh refinement/Model=random"})
  {
    Case run(three_layers() + cut() + harmonic(1e-3) +
             Settings{"Materials/middle/Conductivity=6e7", "Analysis/Magnetic correction=false", choice});
    EXPECT_TRUE(is_close(feed(run->solve_harmonic(1e-3)).current,
                         {0, 2e-3 * pi * vacuum_permittivity * layer_area / (2 * layer_thickness)}, 1e-9))
        << choice;
  }
}

TEST(unstructured, heat_flows_along_a_rod_as_its_parabola_says)
{
  Case rod(bar_in_air() + cut() +
           Settings{"Materials/copper/Density=8960", "Materials/copper/Specific heat=385",
                    "Materials/copper/Thermal conductivity=400", "Heat/Model=conduction", "Terminals/feed/Voltage=0.03",
                    "Heat/Fixed boundaries=bottom", "Heat/Boundary temperature=298.15",
                    "Heat/Convective boundaries=top", "Heat/Heat transfer coefficient=1e4"});
  const double q = 6e7;
  const double slope = (q * 0.03 + 1e4 * (q * 0.03 * 0.03 / 800 - 5)) / (400 + 1e4 * 0.03);
  const Solution &solution = rod->solve_static();
  for (const double z : {0.004, 0.023})
    EXPECT_TRUE(is_close(probe(solution, {0.012, 0.017, z}).temperature, 298.15 + slope * z - q * z * z / 800, 1e-10));
  EXPECT_TRUE(is_close(solution.heat().outflow, total_loss(solution), 1e-9));
}

TEST(unstructured, a_coil_saturates_its_core_as_on_hexahedra)
{
  // A slice of an endless solenoid. The core's field is uniform, and so the same on any mesh.
  const Settings solenoid = {"Mesh/Model=boxes",
                             "Mesh/Length unit=mm",
                             "Mesh/Largest cell=10",
                             "Mesh/Degree=1",
                             "Mesh/Regions/air/Boxes=0,0,0, 50,50,20",
                             "Mesh/Regions/frame/Boxes=10,10,0, 40,40,20",
                             "Mesh/Regions/core/Boxes=20,20,0, 30,30,20",
                             "Mesh/Boundaries/all/Boxes=0,0,0, 50,50,20",
                             "Mesh/Boundaries/face/Boxes=20,20,20, 30,30,20",
                             "Walls/Magnetic=all",
                             "Materials/air/Regions=air, frame",
                             "Materials/core/Regions=core",
                             "Materials/core/Model=bh curve",
                             "Materials/core/Curve file=" + project_path("parameter_files/materials/team13_steel.csv"),
                             "Sources/coil/Model=stranded coil",
                             "Sources/coil/Regions=frame",
                             "Sources/coil/Turns=100",
                             "Sources/coil/Current=1",
                             "Postprocess/end/Model=surface",
                             "Postprocess/end/Boundary=face",
                             "Analysis/Model=static"};
  Case hexahedra(solenoid);
  Case run(solenoid + cut());
  const double flux = report(run, run->solve_static()).at("end.flux").real();
  EXPECT_GT(std::abs(flux), 1.5e-4);
  EXPECT_TRUE(is_close(flux, report(hexahedra, hexahedra->solve_static()).at("end.flux"), 2e-3));
}

TEST(unstructured, a_bar_in_a_uniform_field_feels_the_lorentz_force)
{
  Case run(bar_in_air() + cut() +
           Settings{"Terminals/feed/Voltage=1e-5", "Sources/outside/Model=uniform field",
                    "Sources/outside/Flux density=0.5; 0; 0", "Postprocess/bar/Model=force",
                    "Postprocess/bar/Regions=bar"});
  // The bar has 5 microohm, so 2 A flow along -z.
  EXPECT_TRUE(is_close(report(run, run->solve_static()).at("bar.Fy"), -2 * 0.03 * 0.5, 1e-4));
}

Settings warped(const std::string &shapes)
{
  return {"Mesh/Model=warped cube", "Mesh/Cells=2", "Mesh/Shapes=" + shapes, "Materials/air/Regions=cube",
          "Analysis/Model=static"};
}

TEST(unstructured, plugins_see_collapsed_cubes)
{
  Case run(warped("mixed") + Settings{"Mesh/Order=2"});
  const Solution &solution = run->solve_static();
  double volume = 0;
  for (const FieldValues &values : sample(solution))
    volume += values.jacobian;
  EXPECT_NEAR(parallel::sum(volume), 1, 1e-13);
  for (const Point &position : {Point{0.31, 0.62, 0.2}, {0.7, 0.1, 0.83}, {1, 1, 1}, {0, 0, 0}})
  {
    const auto place = solution.cells().locate(position);
    EXPECT_EQ(parallel::sum(place ? 1. : 0.), 1);
    EXPECT_LT(place ? length(solution.evaluate(place->cell, {place->reference})[0].position - position) : 0, 1e-8);
  }
}

TEST(unstructured, a_position_is_found_in_every_cell_that_holds_it)
{
  const Case run(warped("mixed") + Settings{"Mesh/Order=3"});
  const CoarseMesh &mesh = run.discretisation().space.mesh.coarse();
  for (int cell = 0; cell < static_cast<int>(mesh.cells.size()); ++cell)
    for (const LatticePoint &point : mesh.cells[cell].reference_cell().lattice(4))
    {
      const std::map<int, Point> found = mesh.locate(mesh.cells[cell].map(position_of(point, 4)).position);
      ASSERT_EQ(found.count(cell), 1);
      EXPECT_LT(length(found.at(cell) - position_of(point, 4)), 1e-7);
    }
  EXPECT_TRUE(mesh.locate({0.5, 0.5, 1.001}).empty());
}

TEST(unstructured, a_position_is_found_where_a_cell_bulges_beyond_its_nodes)
{
  // The edge along x has its nodes at y = 0, -0.3 and -0.3, and reaches y = -0.3375 between the last two.
  MeshDescription description;
  description.cells.emplace_back();
  for (const LatticePoint &point : ReferenceCell::of(Shape::tetrahedron).lattice(2))
  {
    const auto [x, y, z] = position_of(point, 2);
    description.cells[0].nodes.push_back(static_cast<int>(description.nodes.size()));
    description.nodes.push_back({x, y - 0.9 * x + 0.6 * x * x, z});
  }
  const CoarseMesh mesh(description, 1);
  EXPECT_EQ(mesh.locate({0.75, -0.33, 0.01}).size(), 1);
  EXPECT_TRUE(mesh.locate({0.75, -0.34, 0.01}).empty());
}

TEST(unstructured, the_first_three_cuts_of_the_rough_dissection_give_the_octants)
{
  const Case run(warped("tetrahedra") + Settings{"Mesh/Cells=4"});
  const CoarseMesh &mesh = run.discretisation().space.mesh.coarse();
  const std::vector<CoarsePath> paths = dissect_roughly(mesh);
  std::set<std::uint64_t> parts;
  std::set<std::tuple<std::uint64_t, bool, bool, bool>> parts_in_octants;
  for (std::size_t cell = 0; cell < paths.size(); ++cell)
  {
    const auto [x, y, z] = mesh.cells[cell].map.centre();
    const std::uint64_t part = paths[cell].first >> (path_length - 3);
    parts.insert(part);
    parts_in_octants.emplace(part, x < 0.5, y < 0.5, z < 0.5);
  }
  EXPECT_EQ(parts.size(), 8);
  EXPECT_EQ(parts_in_octants.size(), 8);
}

/// The least thickness of any cell over its size.
double worst_shape(const Mesh &mesh)
{
  double worst = 0;
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int face = 0; face < mesh.coarse_cell(cell).n_faces(); ++face)
      worst = std::max(worst, mesh.size(cell) / mesh.thickness(cell, face));
  return 1 / parallel::maximum(worst);
}

TEST(unstructured, refinement_towards_a_point_keeps_the_cells_well_shaped)
{
  const Case run(warped("tetrahedra"));
  const std::unique_ptr<Mesh> mesh = Mesh::create(run.discretisation().space.mesh.coarse(), 0);
  const double before = worst_shape(*mesh);
  std::vector<std::size_t> counts;
  for (int level = 0; level < 12; ++level)
  {
    std::vector<int> flags(mesh->n_cells(), 0);
    if (const auto place = mesh->locate({0.3141, 0.2718, 0.5772}))
    {
      flags[place->cell] = 1;
      EXPECT_GE(mesh->refinement_level(place->cell), level);
    }
    mesh->adapt(flags, nullptr);
    counts.push_back(mesh->coarse().cells.size());
  }
  EXPECT_GT(worst_shape(*mesh), 0.25 * before);
  // Local refinement adds about as many cells at each level; one that spreads would multiply them.
  EXPECT_LT(counts[11] - counts[7], 2 * (counts[7] - counts[3]));
}

TEST(unstructured, refinement_carries_a_field_unchanged)
{
  const Case run(three_layers() + cut());
  for (int degree = 1; degree <= 3; ++degree)
  {
    const std::unique_ptr<Mesh> mesh = Mesh::create(run.discretisation().space.mesh.coarse(), 0);
    std::unique_ptr<Space> space = Space::create(*mesh, degree);
    Vector::Part entries(space->edges.map.n_owned());
    for (std::size_t edge = 0; edge < entries.size(); ++edge)
      entries[edge] = std::sin(1. + edge * edge);
    Vector field(entries);
    const auto norms = [&] {
      return std::array{l2_norm(*space, field, Integrand::mass), l2_norm(*space, field, Integrand::curl_curl)};
    };
    const auto before = norms();

    FieldTransfer transfer(*space, {}, {{FieldKind::edges, &field}});
    std::vector<int> flags;
    for (const Mesh::Cell &cell : mesh->cells())
      flags.push_back(cell.coarse % 7 == 0 ? 1 : 0);
    mesh->adapt(flags, &transfer.cargo());
    space = Space::create(*mesh, degree);
    transfer.unpack(*space, {});
    EXPECT_GT(mesh->coarse().cells.size(), 2 * mesh->input_mesh().cells.size());
    for (const int which : {0, 1})
      EXPECT_TRUE(is_close(norms()[which], before[which], 1e-12));
  }
}

TEST(unstructured, the_tolerance_of_flux_recovery_bounds_the_true_error)
{
  // The current exceeds 1 / (e³ - 1) by the square of the error in the energy norm.
  for (const auto &[degree, tolerance] : {std::pair("1", 0.15), std::pair("2", 0.01)})
  {
    Settings settings =
        three_layers() + cut("tetrahedra") +
        Settings{std::string("Mesh/Degree=") + degree, "Mesh refinement/Model=flux recovery",
                 "Mesh refinement/Tolerance=" + std::to_string(tolerance), "Analysis/Magnetic correction=false"};
    for (const std::string layer : {"lower", "middle", "upper"})
      settings = settings + Settings{"Materials/" + layer + "/Model=function",
                                     "Materials/" + layer + "/Conductivity=25*exp(-100*z)"};
    const double error = std::sqrt(feed(Case(settings)->solve_static()).current.real() * (std::exp(3) - 1) - 1);
    EXPECT_TRUE(error < tolerance && error > tolerance / 6) << error << " at degree " << degree;
  }
}

TEST(unstructured, layers_resolve_a_skin_of_a_thousandth_of_the_part)
{
  // A slab between magnetic walls. The layers slide along those walls and along the terminals.
  for (const double depth : {2e-3, 2e-5})
    for (const char *shapes : {"tetrahedra", "prisms"})
    {
      const double frequency = 1 / (pi * vacuum_permeability * 1e7 * depth * depth);
      Case run(Settings{"Mesh/Length unit=mm", "Mesh/Largest cell=10", "Mesh/Regions/slab/Boxes=0,0,0, 20,10,10",
                        "Mesh/Boundaries/bottom/Boxes=0,0,0, 20,10,0", "Mesh/Boundaries/top/Boxes=0,0,10, 20,10,10",
                        "Mesh/Boundaries/ends/Boxes=0,0,0, 20,0,10; 0,10,0, 20,10,10", "Walls/Magnetic=ends",
                        "Materials/slab/Regions=slab", "Materials/slab/Conductivity=1e7",
                        "Terminals/ground/Boundary=bottom", "Terminals/ground/Voltage=0", "Terminals/feed/Boundary=top",
                        "Terminals/feed/Current=1", "Mesh refinement/Model=skin depth"} +
               cut(shapes) + harmonic(frequency));
      const Complex ka = 0.01 * Complex(1, 1) / depth;
      EXPECT_TRUE(
          is_close(feed(run->solve_harmonic(frequency)).voltage, 0.01 / (1e7 * 2e-4) * ka / std::tanh(ka), 5e-3))
          << shapes << ' ' << depth;
    }
}

TEST(unstructured, layers_give_the_loss_at_a_sharp_edge)
{
  // A quarter of the bar of tests/validation/square_bar.prm, with a skin depth of 21 um. That case names the source of
  // the value. Without the grading towards the edges, the whole bar's resistance is 9 % too large.
  Case run(Settings{"Mesh/Length unit=mm", "Mesh/Largest cell=1", "Mesh/Regions/air/Boxes=0,0,0, 6,5,1",
                    "Mesh/Regions/bar/Boxes=0,0,0, 2,1,1", "Mesh/Boundaries/bottom/Boxes=0,0,0, 2,1,0",
                    "Mesh/Boundaries/top/Boxes=0,0,1, 2,1,1",
                    "Mesh/Boundaries/mirrors/Boxes=0,0,0, 6,0,1; 0,0,0, 0,5,1", "Walls/Magnetic=mirrors",
                    "Materials/air/Regions=air", "Materials/bar/Regions=bar", "Materials/bar/Conductivity=5.8e7",
                    "Terminals/ground/Boundary=bottom", "Terminals/ground/Voltage=0", "Terminals/feed/Boundary=top",
                    "Terminals/feed/Current=1", "Mesh refinement/Model=skin depth"} +
           cut("tetrahedra") + harmonic(1e7));
  EXPECT_TRUE(is_close(feed(run->solve_harmonic(1e7)).voltage.real(), 3.472278e-4, 0.02));
}

TEST(unstructured, layers_keep_the_volume_and_the_boundaries_at_edges_and_corners)
{
  // An L-shaped bar with a named cut. One terminal is a patch of a flat face, along which no layer can slide.
  Case run(bar_in_air() + cut("tetrahedra") +
           Settings{"Mesh/Degree=1", "Mesh/Regions/bar/Boxes=10,10,0, 20,20,30; 10,10,20, 30,20,30",
                    "Mesh/Boundaries/cut/Boxes=10,10,10, 20,20,10", "Postprocess/cut/Model=surface",
                    "Postprocess/cut/Boundary=cut", "Postprocess/cut/Direction=0, 0, 1",
                    "Postprocess/top/Model=surface", "Postprocess/top/Boundary=top", "Postprocess/foot/Model=surface",
                    "Postprocess/foot/Boundary=bottom", "Mesh refinement/Model=skin depth",
                    "Mesh refinement/Frequency=1e5"});
  const Solution &solution = run->solve_static();
  const Columns columns = report(run, solution);
  for (const char *area : {"cut.area", "top.area", "foot.area"})
    EXPECT_TRUE(is_close(columns.at(area), 1e-4, 1e-12)) << area;
  double volume = 0;
  for (const FieldValues &values : sample(solution))
    volume += std::abs(values.current_density[0]) + std::abs(values.current_density[2]) > 0 ? values.jacobian : 0;
  EXPECT_TRUE(is_close(parallel::sum(volume), 4e-6, 1e-12));
  const Mesh &mesh = run.discretisation().space.mesh;
  EXPECT_GT(mesh.coarse().cells.size(), mesh.input_mesh().cells.size() + 100);
}
} // namespace
} // namespace heaviside::test
