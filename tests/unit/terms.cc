// A new kind of wall is one class. The two here line the sides of a conducting block, and the closed forms of parallel
// conductances and capacitances show that both steps, each gauge and solver, the losses and the reduced model see them.

#include "support/case.h"

#include "spaces/faces.h"

#include <set>

namespace heaviside::test
{
namespace
{
/// The term ∮ y E_t·w_t: a surface conductance in S, or a surface capacitance in F.
class Lining : public Wall
{
public:
  Lining(Term::Order order, double admittance, const std::string &name, Kind kind)
    : Wall(kind, "the lining", {{name}})
    , order(order)
    , admittance(admittance)
  {
  }

  void add_terms(const Space &space, Terms &terms) const override
  {
    std::set<int> lined;
    for (const int face : space.mesh.coarse().outer_faces_of(boundary))
      lined.insert(space.mesh.coarse().faces[face].entity());
    AssemblyTerm integral{Integrand::mass, Coefficient(space.mesh.n_cells() * space.n_points, 1.)};
    integral.cell_matrix = [this, &space, lined](int cell)
    {
      const int n = space.edges.count(cell);
      std::vector<double> matrix(n * n, 0.);
      for (const FacePoint &point : face_points(space, cell, [&](int face) { return lined.count(face) > 0; }))
      {
        const std::vector<Point> w = tangential_functions(space, cell, point);
        for (int i = 0; i < n; ++i)
          for (int j = 0; j < n; ++j)
            matrix[i * n + j] += admittance * point.area * dot(w[i], w[j]);
      }
      return matrix;
    };
    terms.add(order, "lining", space, integral);
  }

private:
  /// n × w for each edge function w of the cell. Its cells are boxes, so the map's Jacobian is diagonal.
  static std::vector<Point> tangential_functions(const Space &space, int cell, const FacePoint &point)
  {
    const Element::Values shapes = space.element(cell).values(point.reference);
    const Tensor jacobian = space.mesh.map(cell, point.reference).jacobian;
    // On a hexahedron each function has one component, and a third of them point along each axis.
    std::vector<Point> functions;
    for (std::size_t edge = 0; edge < shapes.edges.size(); ++edge)
    {
      const std::size_t axis = 3 * edge / shapes.edges.size();
      Point w{};
      w[axis] = shapes.edges[edge] / jacobian[axis][axis];
      functions.push_back(cross(point.normal, w));
    }
    return functions;
  }

  Term::Order order;
  double admittance;
};

constexpr double length = 3 * layer_thickness;
constexpr double width = 0.02;
constexpr double conductivity = 1;
constexpr double surface_conductance = 0.03;
constexpr double surface_capacitance = 1e-6;

constexpr double block_conductance = conductivity * layer_area / length;
constexpr double lining_conductance = surface_conductance * 2 * width / length;
constexpr double capacitance = (constants::vacuum_permittivity * layer_area + surface_capacitance * 2 * width) / length;

Settings block()
{
  return three_layers() + Settings{"Materials/lower/Conductivity=1", "Materials/middle/Conductivity=1",
                                   "Materials/upper/Conductivity=1",
                                   "Mesh/Boundaries/sides/Boxes=0,0,0, 0,20,30; 20,0,0, 20,20,30",
                                   "Mesh/Boundaries/ends/Boxes=0,0,0, 20,0,30; 0,20,0, 20,20,30"};
}

void line_with(Wall::Kind ends, Input &input)
{
  auto &walls = input.problem.walls;
  walls.push_back(std::make_unique<Lining>(Term::conduction, surface_conductance, "sides", Wall::Kind::insulating));
  walls.push_back(std::make_unique<Lining>(Term::displacement, surface_capacitance, "ends", ends));
}

/// The return current flows in an insulating wall, so that of its lining makes no field in the block.
void line(Input &input)
{
  line_with(Wall::Kind::insulating, input);
}

TEST(terms, a_wall_of_its_own_carries_current_and_has_a_loss_and_an_energy)
{
  const double frequency = 1e3;
  const Complex admittance(block_conductance + lining_conductance, 2 * constants::pi * frequency * capacitance);
  for (const std::string choice :
       {"Mesh/Degree=1", "Mesh/Degree=2", "Gauge/Model=orthogonal", "Gauge/Model=generalized tree-cotree",
        "Linear solver/Model=iterative", "Model reduction/Mode=on"})
  {
    Case run(block() + harmonic(frequency) + Settings{choice}, line);
    EXPECT_EQ(run->is_reduced(frequency), choice == "Model reduction/Mode=on");
    const Solution &solution = run->solve_harmonic(frequency);
    // The block's own inductance changes the current by less than 1e-6.
    EXPECT_TRUE(is_close(feed(solution).current, admittance, 1e-5)) << choice;
    const std::vector<Solution::Loss> losses = solution.losses();
    ASSERT_EQ(losses.size(), 4U);
    EXPECT_EQ(losses[3].material, "lining");
    EXPECT_TRUE(is_close(losses[0].power, block_conductance / 6, 1e-5)) << choice;
    EXPECT_TRUE(is_close(losses[3].power, lining_conductance / 2, 1e-5)) << choice;
    EXPECT_TRUE(is_close(solution.electric_energy(), capacitance / 4, 1e-5)) << choice;
  }
}

TEST(terms, the_magnetic_step_keeps_the_balance_of_power_with_them)
{
  // The lining of a magnetic wall makes a field. At this frequency its inductance matters as much as its capacitance,
  // so both steps must hold the same terms.
  const double omega = 2 * constants::pi * 3e6;
  Case run(block() + harmonic(3e6), [](Input &input) { line_with(Wall::Kind::magnetic, input); });
  const Solution &solution = run->solve_harmonic(3e6);
  EXPECT_GT(solution.magnetic_energy(), 0.1 * solution.electric_energy());
  EXPECT_TRUE(is_close(std::conj(feed(solution).current) / 2.,
                       {total_loss(solution), 2 * omega * (solution.magnetic_energy() - solution.electric_energy())},
                       1e-8));
}

TEST(terms, a_given_current_charges_the_lining_in_time)
{
  const double conductance = block_conductance + lining_conductance;
  for (const std::string integrator : {"bdf2", "adaptive"})
  {
    Case run(
        block() + transient(capacitance / conductance, 100) +
            Settings{"Terminals/feed/Voltage=", "Terminals/feed/Current=1", "Electric integrator/Model=" + integrator},
        line);
    EXPECT_TRUE(is_close(feed(run.transient()).voltage, (1 - std::exp(-1)) / conductance, 1e-3)) << integrator;
  }
}
} // namespace
} // namespace heaviside::test
