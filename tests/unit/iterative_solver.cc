#include "support/case.h"

namespace heaviside::test
{
namespace
{
const Settings &iterative()
{
  static const Settings settings = {"Linear solver/Model=iterative", "Linear solver/Fall back=false"};
  return settings;
}

void expect_same(const Solution &solution, const Samples &reference, Complex current)
{
  const Samples samples = sample(solution);
  for (const auto field : {&FieldValues::electric_field, &FieldValues::magnetic_flux_density,
                           &FieldValues::vector_potential, &FieldValues::current_density})
    EXPECT_LT(distance(samples, reference, field), 1e-6);
  EXPECT_TRUE(is_close(feed(solution).current, current, 1e-6));
}

void compare_with_direct(const Settings &settings, const std::function<const Solution &(Case &)> &solve)
{
  Case direct(settings);
  Case other(settings + iterative());
  const Solution &reference = solve(direct);
  const Solution &solution = solve(other);

  EXPECT_GT(solution.linear_iterations(), 0);
  expect_same(solution, sample(reference), feed(reference).current);
}

Settings floating_block()
{
  return bar_in_air() + Settings{"Mesh/Regions/air/Boxes=0,0,0, 50,30,30",
                                 "Mesh/Regions/block/Boxes=30,10,10, 40,20,20", "Materials/block/Regions=block",
                                 "Materials/block/Conductivity=1e6"};
}

TEST(iterative_solver, gives_the_direct_solvers_fields_in_each_gauge_with_hanging_nodes)
{
  for (const char *gauge : {"albanese", "orthogonal", "generalized tree-cotree"})
    for (const double frequency : {0., 150.})
    {
      SCOPED_TRACE(gauge + (" at " + std::to_string(frequency)));
      compare_with_direct(floating_block() + random_refinement() + harmonic(frequency) +
                              Settings{"Mesh/Degree=1", std::string("Gauge/Model=") + gauge},
                          [&](Case &run) -> const Solution & { return run->solve_harmonic(frequency); });
    }
}

TEST(iterative_solver, stays_right_in_air_at_any_time_step)
{
  for (const double step : {1e-9, 1e-3, 1e10})
    compare_with_direct(
        floating_block() + transient(step, 1) +
            Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=t", "Linear solver/Tolerance=1e-10"},
        [](Case &run) -> const Solution & { return run.transient(); });
}

TEST(iterative_solver, finds_a_current_that_is_a_millionth_of_the_first_steps)
{
  const Settings settings = bar_in_air() + transient(3e-9, 3) + Settings{"Terminals/feed/Voltage=t/3e-9"};
  const Complex current = feed(Case(settings).transient()).current;
  EXPECT_LT(std::abs(current), 1e-5 * 2e5);
  EXPECT_TRUE(is_close(feed(Case(settings + iterative()).transient()).current, current, 1e-4));
}

TEST(iterative_solver, finds_the_tiny_current_through_a_floating_plate)
{
  compare_with_direct(three_layers() + harmonic(1e-3) +
                          Settings{"Materials/middle/Conductivity=6e7", "Mesh/Boundaries/top/Boxes=0,0,30, 10,20,30"},
                      [](Case &run) -> const Solution & { return run->solve_harmonic(1e-3); });
}

TEST(iterative_solver, takes_saturating_steel_and_heat)
{
  const Settings settings =
      bar_in_air() + Settings{"Materials/air/Model=bh curve",
                              "Materials/air/Curve file=" + project_path("parameter_files/materials/team13_steel.csv"),
                              "Terminals/feed/Voltage=1e-3",
                              "Materials/copper/Thermal conductivity=400",
                              "Heat/Model=conduction",
                              "Heat/Fixed boundaries=top",
                              "Mesh/Degree=1",
                              "Mesh/Global refinements=1"};
  compare_with_direct(settings, [](Case &run) -> const Solution & { return run->solve_static(); });
}

TEST(iterative_solver, needs_few_iterations_on_the_coil)
{
  for (const char *degree : {"1", "2"})
    for (const double step : {1e-9, 1e10})
    {
      Case run(Settings{"include tests/regression/planar_coil_slow.prm", std::string("Mesh/Degree=") + degree,
                        "Terminals/feed/Voltage=1"} +
               transient(step, 1) + iterative());
      run->steps().stage(0, step, {}, {});
      EXPECT_LE(run.discretisation().solver.statistics().most_iterations, 60);
    }
}

/// The floating block on tetrahedra and prisms.
Settings unstructured(int degree)
{
  return floating_block() +
         Settings{"Mesh/Model=cut boxes", "Mesh/Shapes=mixed", "Mesh/Degree=" + std::to_string(degree)};
}

TEST(iterative_solver, on_tetrahedra_and_prisms_gives_the_direct_solvers_phasors_from_direct_current_to_waves)
{
  for (const double frequency : {0., 150., 1e7, 5e9})
  {
    SCOPED_TRACE(frequency);
    compare_with_direct(unstructured(2) + harmonic(frequency) +
                            Settings{"Materials/copper/Conductivity=1e4", "Linear solver/Tolerance=1e-10"},
                        [&](Case &run) -> const Solution & { return run->solve_harmonic(frequency); });
  }
}

TEST(iterative_solver, on_tetrahedra_and_prisms_serves_each_gauge_and_degree)
{
  for (const auto &[gauge, degree] : {std::pair("orthogonal", 2), {"generalized tree-cotree", 2}, {"albanese", 3}})
  {
    SCOPED_TRACE(gauge);
    compare_with_direct(unstructured(degree) + harmonic(150) + Settings{std::string("Gauge/Model=") + gauge},
                        [](Case &run) -> const Solution & { return run->solve_harmonic(150); });
  }
}

TEST(iterative_solver, on_tetrahedra_and_prisms_stays_right_in_air_at_any_time_step)
{
  for (const double step : {1e-9, 1e-3, 1e10})
  {
    SCOPED_TRACE(step);
    compare_with_direct(
        unstructured(2) + transient(step, 1) +
            Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=t", "Linear solver/Tolerance=1e-10"},
        [](Case &run) -> const Solution & { return run.transient(); });
  }
}

TEST(iterative_solver, on_tetrahedra_and_prisms_takes_saturating_and_highly_permeable_parts)
{
  for (const Settings &block :
       {Settings{"Materials/block/Relative permeability=1e7"},
        Settings{"Materials/block/Model=function", "Materials/block/Relative permeability=1 + 9 / (1 + B)"}})
    compare_with_direct(unstructured(2) + block, [](Case &run) -> const Solution & { return run->solve_static(); });
}

/// Solves a phasor, compares it with the direct solver's, and returns the number of iterations.
int iterations_at(double frequency, const Settings &settings)
{
  Case direct(settings + harmonic(frequency));
  Case other(settings + harmonic(frequency) + iterative());
  const Solution &reference = direct->solve_harmonic(frequency);
  const Solution &solution = other->solve_harmonic(frequency);
  expect_same(solution, sample(reference), feed(reference).current);
  return solution.linear_iterations();
}

TEST(iterative_solver, coarsens_through_the_degree_and_the_global_refinements)
{
  for (const auto &[degree, refinements] : {std::pair(1, 2), {2, 1}, {4, 0}})
    for (const double frequency : {0., 150.})
    {
      SCOPED_TRACE("degree " + std::to_string(degree) + " at " + std::to_string(frequency));
      EXPECT_LE(iterations_at(frequency,
                              floating_block() + Settings{"Mesh/Degree=" + std::to_string(degree),
                                                          "Mesh/Global refinements=" + std::to_string(refinements)}),
                40);
    }
}

TEST(iterative_solver, coarsens_the_degree_where_nodes_hang)
{
  EXPECT_LE(iterations_at(150, floating_block() + random_refinement() + Settings{"Mesh/Degree=2"}), 60);
}

TEST(iterative_solver, takes_layers_a_thousand_times_as_wide_as_thick)
{
  const Settings layers = {"Mesh/X planes=10.01, 10.1, 19.9, 19.99", "Mesh/Degree=2", "Linear solver/Tolerance=1e-10"};
  EXPECT_LE(iterations_at(1e5, bar_in_air() + layers), 60);
  EXPECT_LE(iterations_at(1e5, bar_in_air() + layers + Settings{"Mesh/Model=cut boxes", "Mesh/Shapes=mixed"}), 60);
}

TEST(iterative_solver, the_direct_solver_takes_over_a_solve_that_stalls)
{
  const Settings saturating = {"Materials/air/Model=function", "Materials/air/Relative permeability=1 + 9 / (1 + B)"};
  const auto stationary = [](Case &run) -> const Solution & { return run->solve_static(); };
  const auto phasor = [](Case &run) -> const Solution & { return run->solve_harmonic(1e3); };
  const auto in_time = [](Case &run) -> const Solution & { return run.transient(); };
  const std::vector<std::pair<Settings, std::function<const Solution &(Case &)>>> runs = {
      {{}, stationary},
      {saturating, stationary},
      {harmonic(1e3), phasor},
      {harmonic(1e3) + Settings{"Gauge/Model=orthogonal"}, phasor},
      {harmonic(1e3) + Settings{"Mesh/Model=cut boxes", "Mesh/Shapes=mixed", "Mesh/Degree=2"}, phasor},
      {transient(1e-4, 3), in_time}};
  for (const auto &[settings, solve] : runs)
  {
    Case direct(bar_in_air() + settings);
    Case stalling(bar_in_air() + settings + iterative() +
                  Settings{"Linear solver/Maximum iterations=2", "Linear solver/Fall back=true"});
    const Solution &reference = solve(direct);
    expect_same(solve(stalling), sample(reference), feed(reference).current);
    EXPECT_TRUE(stalling.discretisation().solver.has_stalled("magnetic step"));
  }
}

TEST(iterative_solver, without_a_fallback_a_solve_that_stalls_fails_the_run)
{
  Case run(bar_in_air() + iterative() + Settings{"Linear solver/Maximum iterations=3"});
  EXPECT_TRUE(fails([&] { run->solve_static(); }, "did not converge: after 3 iterations"));
}

TEST(iterative_solver, is_chosen_by_size_memory_and_number_of_solves)
{
  Section section;
  Parameters parameters(section);
  const std::unique_ptr<Plugin> automatic = create_plugin(LinearSolver::family, "automatic", parameters);
  const auto is_iterative = [&](const Workload &work)
  { return dynamic_cast<IterativeSolver *>(&dynamic_cast<LinearSolver &>(*automatic).choose(work)) != nullptr; };
  EXPECT_FALSE(is_iterative({1e4, 1, false, true}));
  Workload large{4e5, 1, true, true};
  large.degree = 2;
  EXPECT_TRUE(is_iterative(large));
  large.has_plain_gauge = false;
  EXPECT_FALSE(is_iterative(large));
  EXPECT_FALSE(is_iterative({3e5, 100, false, true}));
  EXPECT_TRUE(is_iterative({1e9, 100, false, true}));
}
} // namespace
} // namespace heaviside::test
