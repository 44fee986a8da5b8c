#include "spaces/cell_field.h"
#include "support/case.h"

#include <heaviside/base/parallel.h>

#include <mpi.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <tuple>

namespace heaviside::test
{
namespace
{
using constants::pi;

Vector random_vector(const IndexMap &map)
{
  std::mt19937 random(1 + parallel::rank());
  Vector::Part values(map.n_owned());
  for (double &value : values)
    value = std::uniform_real_distribution(-1., 1.)(random);
  return Vector(std::move(values));
}

/// Split tetrahedra, curved cells, and cells in every orientation, without and with hanging nodes, at every degree.
void for_each_space(const std::function<void(const Space &)> &check)
{
  const Settings cube = {"Mesh/Model=warped cube", "Mesh/Cells=3", "Materials/air/Regions=cube",
                         "Analysis/Model=static"};
  const Settings plates = {"include tests/regression/parallel_plates.prm"};
  const Settings wire = {"include tests/regression/round_wire.prm"};
  const Settings sparse = random_refinement() + Settings{"Mesh refinement/random/Share=0.04"};
  for (const Settings &mesh : {plates, wire, cube + random_refinement(), plates + sparse, wire + sparse})
    for (int degree = 1; degree <= 4; ++degree)
    {
      SCOPED_TRACE(mesh[0] + ", degree " + std::to_string(degree));
      const Case run(mesh + Settings{"Mesh/Degree=" + std::to_string(degree), "Analysis/Magnetic correction=false"});
      check(run.discretisation().space);
    }
}

/// What must be the same from both sides of a face.
struct Trace
{
  Point position;
  Point tangential;
  double nodal;

  /// Along a direction in which no two points of a mesh coincide.
  double key() const { return position[0] + std::sqrt(2.) * position[1] + pi * position[2]; }
};

double length(const Point &a, const Point &b = {})
{
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

std::vector<Trace> own_traces(const Space &space)
{
  const Vector edges = space.edges.map.with_ghosts(space.edges.conform(random_vector(space.edges.map)));
  const Vector nodes = space.nodes.map.with_ghosts(space.nodes.conform(random_vector(space.nodes.map)));
  std::vector<Trace> traces;
  // The thirds of a face are thirds of its children's faces too.
  for (int face = 0; face < 6; ++face)
    for (const double u : {1. / 3, 2. / 3})
      for (const double v : {1. / 3, 2. / 3})
      {
        const int d = face / 2;
        Point reference{};
        std::tie(reference[d], reference[(d + 1) % 3], reference[(d + 2) % 3]) = std::tuple(face % 2, u, v);
        const Element::Values shapes = space.element.values(reference);
        for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
        {
          const auto [position, jacobian] = space.mesh.map(cell, reference);
          const ComplexPoint field = CellField(space, cell, {edges}).value(shapes, jacobian);
          const Point normal = inverse(jacobian)[d];
          const Complex across =
              (field[0] * normal[0] + field[1] * normal[1] + field[2] * normal[2]) / std::pow(length(normal), 2);
          const auto along = [&](int i) { return (field[i] - across * normal[i]).real(); };
          traces.push_back(
              {position, {along(0), along(1), along(2)}, nodal_value(space, cell, {nodes}, shapes).real()});
        }
      }
  return traces;
}

std::vector<Trace> all_traces(const Space &space)
{
  const std::vector<Trace> own = own_traces(space);
  const IndexMap map(static_cast<int>(own.size()));
  std::vector<Trace> all(map.n_global());
  std::copy(own.begin(), own.end(), all.begin() + map.first_owned());
  MPI_Allreduce(MPI_IN_PLACE, all.data(), 7 * map.n_global(), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  std::sort(all.begin(), all.end(), [](const Trace &a, const Trace &b) { return a.key() < b.key(); });
  return all;
}

TEST(spaces, random_fields_are_tangentially_continuous)
{
  for_each_space(
      [](const Space &space)
      {
        const std::vector<Trace> traces = all_traces(space);
        int n_pairs = 0;
        double worst = 0;
        for (auto a = traces.begin(); a != traces.end(); ++a)
          for (auto b = a + 1; b != traces.end() && b->key() - a->key() < 1e-10; ++b)
            if (length(a->position, b->position) < 1e-10)
            {
              ++n_pairs;
              worst = std::max(
                  {worst, length(a->tangential, b->tangential) / length(a->tangential), std::abs(a->nodal - b->nodal)});
            }
        // Each inner face pairs its four points, or one if its neighbour is coarser.
        std::vector<bool> is_outer(space.mesh.coarse().n_entities + 1, false);
        for (const CoarseMesh::Face &face : space.mesh.coarse().faces)
          is_outer[face.entities[4] + 1] = face.n_cells == 1;
        double n_inner = 0;
        for (int face = 0; face < 6 * space.mesh.n_cells(); ++face)
          n_inner += is_outer[space.mesh.coarse_face(face / 6, face % 6) + 1] ? 0 : 1;
        double n_hanging = 0;
        for (const auto &hanging : space.mesh.number_lattice(2).hanging)
          for (const int place : CoarseMesh::face_places)
            n_hanging += hanging.parent_numbers[place] >= 0 ? 1 : 0;
        EXPECT_EQ(2 * n_pairs, parallel::sum(4 * n_inner - 3 * n_hanging));
        EXPECT_LT(worst, 1e-10);
      });
}

TEST(spaces, the_curl_of_a_gradient_vanishes)
{
  for_each_space(
      [](const Space &space)
      {
        const Vector owned = space.gradient(space.nodes.conform(random_vector(space.nodes.map)));
        EXPECT_LT(norm(space.edges.conform(owned) - owned), 1e-13 * norm(owned));
        const Vector gradient = space.edges.map.with_ghosts(owned);
        const Vector other = space.edges.map.with_ghosts(random_vector(space.edges.map));
        const Point reference = {0.3, 0.55, 0.85};
        const Element::Values shapes = space.element.values(reference);
        const auto largest_curl = [&](const Vector &field)
        {
          double largest = 0;
          for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
            for (const Complex component :
                 CellField(space, cell, {field}).curl(shapes, space.mesh.map(cell, reference).jacobian))
              largest = std::max(largest, std::abs(component));
          return largest;
        };
        EXPECT_LT(largest_curl(gradient), 1e-13 * largest_curl(other));
      });
}

/// φ = sin πx sin πy sin πz and A = (sin πy sin πz, 0, 0) in a grounded unit cube, from their charge and current.
std::array<double, 3> manufactured_errors(int degree, int refinements)
{
  Case run({"Mesh/Model=warped cube", "Mesh/Cells=" + std::to_string(std::array{6, 4, 3, 3}[degree - 1]),
            "Mesh/Degree=" + std::to_string(degree), "Mesh/Global refinements=" + std::to_string(refinements),
            "Materials/air/Regions=cube", "Analysis/Model=static", "Terminals/can/Boundary=skin",
            "Terminals/can/Voltage=0", "Sources/both/Regions=cube",
            "Sources/both/Charge density=8.8541878128e-12 * 3*pi^2 * sin(pi*x)*sin(pi*y)*sin(pi*z)",
            "Sources/both/Current density=2*pi^2 * sin(pi*y)*sin(pi*z) / 1.25663706212e-6; 0; 0"});
  Samples samples = sample(run->solve_static());
  for (FieldValues &values : samples)
    values.vector_potential = {values.potential};
  const auto s = [](double x) { return std::sin(pi * x); };
  const auto c = [](double x) { return pi * std::cos(pi * x); };
  return {distance(
              samples, [&](const Point &x) { return ComplexPoint{s(x[0]) * s(x[1]) * s(x[2])}; },
              &FieldValues::vector_potential),
          distance(
              samples,
              [&](const Point &x) {
                return ComplexPoint{-c(x[0]) * s(x[1]) * s(x[2]), -s(x[0]) * c(x[1]) * s(x[2]),
                                    -s(x[0]) * s(x[1]) * c(x[2])};
              },
              &FieldValues::electric_field),
          distance(
              samples,
              [&](const Point &x) {
                return ComplexPoint{0., s(x[1]) * c(x[2]), -c(x[1]) * s(x[2])};
              },
              &FieldValues::magnetic_flux_density)};
}

TEST(spaces, the_order_of_convergence_is_optimal)
{
  for (int degree = 1; degree <= 4; ++degree)
  {
    const auto coarse = manufactured_errors(degree, 0);
    const auto fine = manufactured_errors(degree, 1);
    EXPECT_NEAR(std::log2(coarse[0] / fine[0]), degree + 1, 0.15) << "the potential";
    EXPECT_NEAR(std::log2(coarse[1] / fine[1]), degree, 0.15) << "E";
    EXPECT_NEAR(std::log2(coarse[2] / fine[2]), degree, 0.15) << "B";
  }
}
} // namespace
} // namespace heaviside::test
