#include "algebra/matrix_storage.h"
#include "coupling/steady_states.h"
#include "parameters/registry.h"
#include "spaces/assembly.h"
#include "support/case.h"
#include "support/dense.h"

namespace heaviside::test
{
namespace
{
/// A bar, a floating block of metal and a lossy dielectric.
Settings mixed_media()
{
  return bar_in_air() +
         Settings{"Mesh/Regions/air/Boxes=0,0,0, 50,30,30",   "Mesh/Regions/block/Boxes=30,10,10, 40,20,20",
                  "Mesh/Regions/resin/Boxes=0,0,0, 10,30,20", "Materials/block/Regions=block",
                  "Materials/block/Conductivity=1e6",         "Materials/resin/Regions=resin",
                  "Materials/resin/Conductivity=1e-8",        "Materials/resin/Relative permittivity=4"};
}

void expect_same_fields(const Samples &samples, const Samples &reference)
{
  EXPECT_LT(distance(samples, reference, &FieldValues::electric_field), 1e-9);
  EXPECT_LT(distance(samples, reference, &FieldValues::magnetic_flux_density), 1e-9);
}

TEST(gauges, phasors_do_not_depend_on_the_tree)
{
  for (const double frequency : {0., 1e-6, 150., 1e9})
  {
    const auto fields = [&](const std::string &seed)
    {
      return sample(
          Case(mixed_media() + harmonic(frequency) + Settings{"Gauge/Tree seed=" + seed})->solve_harmonic(frequency));
    };
    const Samples first = fields("0");
    const Samples second = fields("7");
    expect_same_fields(first, second);
    EXPECT_GT(distance(first, second, &FieldValues::vector_potential), 0.1) << "the trees must differ";
  }
}

TEST(gauges, transients_do_not_depend_on_the_tree)
{
  for (const Settings &pair :
       {Settings{}, Settings{"Electric integrator/Model=trapezoidal", "Magnetic integrator/Model=newmark"}})
  {
    const auto fields = [&](const std::string &seed)
    {
      return sample(Case(mixed_media() + pair + transient(5e-3, 15) +
                         Settings{"Terminals/feed/Voltage=sin(900*t)", "Gauge/Tree seed=" + seed})
                        .transient());
    };
    expect_same_fields(fields("0"), fields("7"));
  }
}
Settings gauge(const std::string &name)
{
  return {"Gauge/Model=" + name};
}

TEST(gauges, all_give_the_same_fields_at_every_degree_and_in_every_analysis)
{
  const Settings current_drive = {"Terminals/feed/Voltage=", "Terminals/feed/Current=1"};
  const Settings open_side = {"Mesh/Boundaries/side/Boxes=0,0,0, 0,30,30", "Walls/Magnetic=side"};
  const Settings cavity = {"Mesh/Regions/air/Boxes=0,0,0, 30,30,30; 40,0,0, 50,30,30; 0,0,0, 50,10,30; 0,20,0, "
                           "50,30,30; 0,0,0, 50,30,10; 0,0,20, 50,30,30",
                           "Mesh/Regions/block/Boxes=40,10,10, 50,20,20"};
  for (const Settings &variant : {Settings{"Mesh/Degree=1", "Mesh/Global refinements=1"}, current_drive, open_side,
                                  cavity, Settings{"Mesh/Degree=3"}})
  {
    const auto fields = [&](const std::string &name)
    {
      const Settings settings = mixed_media() + variant + gauge(name);
      return std::array{sample(Case(settings)->solve_static()),
                        sample(Case(settings + harmonic(150))->solve_harmonic(150)),
                        sample(Case(settings + transient(1e-3, 4)).transient())};
    };
    const auto reference = fields("albanese");
    for (const char *name : {"orthogonal", "generalized tree-cotree"})
    {
      SCOPED_TRACE(name + (" with " + variant[0]));
      const auto own = fields(name);
      for (std::size_t analysis = 0; analysis < own.size(); ++analysis)
        expect_same_fields(own[analysis], reference[analysis]);
    }
  }
  const auto quartic = [](const std::string &name)
  {
    return sample(Case(bar_in_air() + harmonic(1e9) + gauge(name) +
                       Settings{"Mesh/Degree=4", "Materials/copper/Conductivity=1",
                                "Terminals/feed/Voltage=", "Terminals/feed/Current=1"})
                      ->solve_harmonic(1e9));
  };
  const Samples reference = quartic("albanese");
  for (const char *name : {"orthogonal", "generalized tree-cotree", "none"})
    expect_same_fields(quartic(name), reference);
}

/// The reported A at 150 Hz, split into its values on the tree and on the cotree.
struct Split
{
  explicit Split(const std::string &name)
    : run(bar_in_air() + harmonic(150) + gauge(name))
    , a(solve_harmonic(run->steps(), 300 * constants::pi).magnetic.reported)
    , cotree(run->magnetic_system().cotree(0))
    , tree(tree_basis())
  {
  }

  SparseMatrix tree_basis() const
  {
    const Space &space = run.discretisation().space;
    const std::vector<bool> is_wall = run.discretisation().boundaries.is_wall();
    const Vector in_cotree = cotree * Vector(Vector::Part(cotree.n_owned_columns(), 1.));
    return edge_basis(space, [&](int edge) { return in_cotree[edge] == 0. && !is_wall[space.edges.entities[edge]]; });
  }

  Case run;
  Vector a;
  SparseMatrix cotree;
  SparseMatrix tree;
};

TEST(gauges, albanese_is_zero_on_the_tree)
{
  const Split split("albanese");
  EXPECT_EQ(split.tree.n_columns(), 5 * 5 * 5);
  EXPECT_GT(norm(split.a), 0);
  EXPECT_EQ(norm(split.tree.transpose_times(split.a)), 0);
}

TEST(gauges, orthogonal_ties_the_tree_to_the_cotree)
{
  const Split split("orthogonal");
  const auto block = [&](const SparseMatrix &rows) {
    return Dense(split.run.discretisation().assemble({{rows, split.cotree, 1, {}}}));
  };
  const Dense a_tree(split.tree.transpose_times(split.a));
  const Dense expected =
      block(split.tree) * (block(split.cotree).inverse() * Dense(split.cotree.transpose_times(split.a)));
  EXPECT_LT((a_tree - expected).one_norm(), 1e-10 * a_tree.one_norm());
}

TEST(gauges, generalized_tree_cotree_has_no_weighted_divergence)
{
  for (const double omega : {0., 1e3})
  {
    Case run(mixed_media() + harmonic(1) + gauge("generalized tree-cotree"));
    const Vector a = solve_harmonic(run->steps(), omega).magnetic.reported;
    const Discretisation &matrices = run.discretisation();
    const Vector conduction = matrices.terms.current(a, {}, Step::magnetic);
    const Vector displacement = matrices.terms.current({}, a, Step::magnetic);
    const MagneticSystem &system = run->magnetic_system();
    EXPECT_LT(norm(system.gradients(MagneticSystem::Where::conductors)
                       .transpose_times(conduction + Complex(0, omega) * displacement)),
              1e-11 * norm(conduction));
    EXPECT_LT(norm(system.gradients(MagneticSystem::Where::insulators).transpose_times(displacement)),
              1e-11 * norm(displacement));
  }
}

TEST(gauges, none_is_right_wherever_it_is_silent)
{
  // Every inner node lies on the bar, so the conductor alone makes the matrix regular.
  const Settings settings = bar_in_air() + harmonic(150) + Settings{"Mesh/Degree=1"};
  expect_same_fields(sample(Case(settings + gauge("none"))->solve_harmonic(150)),
                     sample(Case(settings)->solve_harmonic(150)));
}

TEST(gauges, none_says_that_it_breaks_down)
{
  for (const double frequency : {0., 1e-3, 150.})
    EXPECT_TRUE(fails([&] { Case(bar_in_air() + harmonic(frequency) + gauge("none"))->solve_harmonic(frequency); },
                      "'none' breaks down"));
  EXPECT_TRUE(
      fails([&] { Case(bar_in_air() + transient(1e-2, 2) + gauge("none")).transient(); }, "'none' breaks down"));
}

TEST(gauges, a_large_slow_problem_is_split_without_a_change)
{
  const Settings large = bar_in_air() +
                         Settings{"Mesh/Degree=1",
                                  "Mesh/Largest cell=2",
                                  "Mesh/Regions/bar/Boxes=10,10,0, 20,20,4",
                                  "Mesh/Boundaries/top/Boxes=10,10,4, 20,20,4",
                                  "Mesh/Regions/air/Boxes=0,0,0, 170,150,4",
                                  "Linear solver/Model=direct"} +
                         harmonic(50);
  Case split(large);
  const auto is_split_at = [&](double omega) {
    return split->magnetic_system().split({omega, omega * omega}, 0) != nullptr;
  };
  EXPECT_TRUE(is_split_at(300));
  EXPECT_FALSE(is_split_at(1e6));

  Case whole(large + Settings{"Gauge/Model=orthogonal"});
  expect_same_fields(sample(split->solve_harmonic(50)), sample(whole->solve_harmonic(50)));

  // At 3 MHz the split errs by far more, and is corrected. The bar conducts less, so that rounding stays out of it.
  const Settings fast = large + harmonic(3e6) + Settings{"Materials/copper/Conductivity=1e4"};
  Case corrected(fast);
  const double omega = 2 * constants::pi * 3e6;
  EXPECT_NE(corrected->magnetic_system().split({{0, omega}, -omega * omega}, 0), nullptr);
  expect_same_fields(sample(corrected->solve_harmonic(3e6)),
                     sample(Case(fast + Settings{"Gauge/Model=orthogonal"})->solve_harmonic(3e6)));
}

/// Compares the estimate for each matrix that a gauge inverts with a dense computation.
class CheckedSystem : public MeshMagneticSystem
{
public:
  using MeshMagneticSystem::MeshMagneticSystem;

  std::unique_ptr<InverseMatrix> invert(SparseMatrix matrix) const override
  {
    std::array<Vector::Part, 2> factors = largest_entries(matrix);
    const Vector entries = matrix.is_symmetric() ? diagonal(matrix) : Vector();
    for (Vector::Part &side : factors)
      for (std::size_t i = 0; i < side.size(); ++i)
        side[i] = 1 / (matrix.is_symmetric() ? std::sqrt(std::abs(entries[i])) : side[i]);
    std::unique_ptr<InverseMatrix> inverse = MeshMagneticSystem::invert(matrix);
    for (const bool is_scaled : {true, false})
    {
      const Dense dense(is_scaled ? scale(matrix, factors[0], factors[1]) : matrix);
      const double ratio = inverse->condition_number(is_scaled) / (dense.one_norm() * dense.inverse().one_norm());
      EXPECT_TRUE(ratio > 1. / 3 && ratio < 1.001) << ratio;
      ++n_checks;
    }
    return inverse;
  }

  mutable int n_checks = 0;
};

TEST(gauges, the_condition_estimate_agrees_with_a_dense_computation)
{
  Case run(bar_in_air() + Settings{"Materials/copper/Conductivity=100"});
  for (const char *name : {"albanese", "generalized tree-cotree", "none"})
    for (const Complex c : {Complex(1e9), Complex(0, 1e9)})
    {
      Section section;
      Parameters parameters(section);
      const auto plugin = as_family<Gauge>(create_plugin(Gauge::family, name, parameters));
      CheckedSystem system(run.discretisation());
      system.build(*plugin, {c, c * c}, {});
      EXPECT_EQ(system.n_checks, 2);
    }
}
} // namespace
} // namespace heaviside::test
