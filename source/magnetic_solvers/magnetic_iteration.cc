#include "magnetic_solvers/magnetic_iteration.h"

#include "algebra/bases.h"
#include "base/stopwatch.h"
#include "parameters/blame.h"
#include "spaces/assembly.h"

#include <cmath>

namespace heaviside
{
namespace
{
/// The maps from all node functions to the edges off the walls, which the auxiliary-space preconditioner needs.
IterativeSolver::AuxiliarySpace auxiliary_space(const Space &space, const std::vector<bool> &is_wall)
{
  const SparseMatrix basis = PotentialBasis(space, {}, {}).functions_on(std::vector<bool>(is_wall.size(), true)).values;
  const SparseRows nodal = fetch_rows(basis, space.nodes.map);
  const std::vector<Point> positions = space.node_positions();
  // For d = 0, 1, 2 this builds the interpolation of that component, and for d = 3 the gradient.
  const auto build = [&](int d)
  {
    SparseRows rows;
    for (int edge = 0; edge < space.edges.map.n_owned(); ++edge)
      if (!is_wall[space.edges.entities[edge]] && !space.edges.constraints.is_hanging(edge))
      {
        const Point &from = positions[space.ends(edge)[0]];
        const Point &to = positions[space.ends(edge)[1]];
        const bool counts =
            d == 3 || std::abs(to[d] - from[d]) > 1e-9 * std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
        for (int end = 0; counts && end < 2; ++end)
          for (std::size_t k = nodal.starts[space.ends(edge)[end]]; k < nodal.starts[space.ends(edge)[end] + 1]; ++k)
            rows.add(nodal.columns[k], nodal.values[0][k] * (d == 3 ? 2 * end - 1 : (to[d] - from[d]) / 2));
        rows.end_row();
      }
    return matrix_from_owned_rows(std::move(rows), basis.n_owned_columns());
  };
  return {build(3), {build(0), build(1), build(2)}};
}
} // namespace

MagneticIteration::MagneticIteration(const Discretisation &discretisation, const MeshMagneticSystem &system,
                                     const MassFactors &factors, const Tangent &tangent)
  : discretisation(discretisation)
  , system(system)
  , edges(system.free_edges())
  , gradients(system.gradients())
  , blocks({edges.n_owned_columns(), gradients.n_owned_columns()})
{
  CheckedSolver &solver = discretisation.solver;
  const Stopwatch stopwatch;
  if (edges.n_columns() > 0)
  {
    const SparseMatrix approximation =
        discretisation.approximate({edges, edges, 1, factors}, tangent, Integrand::curl_curl);
    curl_cycle =
        blaming(*solver.iterative(),
                [&]
                {
                  return solver.iterative()->invert_curl(
                      approximation, auxiliary_space(discretisation.space, discretisation.boundaries.is_wall()));
                });
  }
  solver.record_setup(system.count_unknowns(edges, factors), stopwatch.seconds());
  // The exact matrices are assembled last, when the multigrid's temporary copies have left the memory.
  products.emplace(discretisation, factors, tangent);
  potential = system.iterate_gradient_part(factors, tangent);
  if (potential)
    cut = CutGradients::find(discretisation, gradients, factors, tangent);
}

Vector MagneticIteration::apply(const Vector &unknowns) const
{
  const Vector rotational = edges * blocks.slice(unknowns, 0);
  const Vector current = potential ? products->mass(rotational + gradients * blocks.slice(unknowns, 1)) : Vector();
  const Vector first = edges.transpose_times(products->stiffness(rotational) + current);
  const Vector second = gradients.transpose_times(current);
  return blocks.stack({&first, &second});
}

Vector MagneticIteration::precondition(const Vector &residual) const
{
  const Vector r_x = blocks.slice(residual, 0);
  const Vector r_psi = blocks.slice(residual, 1);
  Vector x = curl_cycle ? apply_to_parts(*curl_cycle, r_x) : Vector();
  Vector psi = potential ? potential->precondition(r_psi) : Vector();
  if (cut)
  {
    // The field of a cut gradient is G ψ + E x, with x = -G ψ on the conductors' edges.
    const Vector change =
        cut->precondition(r_psi - gradients.transpose_times((edges * r_x).scale(cut->is_removed)), *potential);
    x.add(-1, edges.transpose_times((gradients * change).scale(cut->is_removed)));
    psi.add(1, change);
  }
  return blocks.stack({&x, &psi});
}

VectorPotential MagneticIteration::solve(const Vector &source, const Vector &memory)
{
  const Vector first = edges.transpose_times(system.solenoidal(source) + memory);
  const Vector second = potential ? gradients.transpose_times(memory) : Vector();

  const Stopwatch stopwatch;
  const IterativeSolver &plugin = *discretisation.solver.iterative();
  const ConjugateGradients iteration{[this](const Vector &x) { return apply(x); },
                                     [this](const Vector &r) { return precondition(r); }, plugin.most_iterations(),
                                     "magnetic step"};
  const Vector load = blocks.stack({&first, &second});
  const auto tighten = [&](const Vector &unknowns)
  { return products->tightening(edges * blocks.slice(unknowns, 0), dot(unknowns, load)); };
  const ConjugateGradients::Result result = iteration.solve(load, plugin.tolerance(), tighten);
  discretisation.solver.record_solve(result.iterations, result.residual, stopwatch.seconds());

  const Vector rotational = edges * blocks.slice(result.solution, 0);
  if (!potential)
    return {rotational, rotational};
  const Vector psi = potential->improve(second - gradients.transpose_times(products->mass(rotational)),
                                        blocks.slice(result.solution, 1));
  return {rotational + gradients * psi, rotational};
}
} // namespace heaviside
