#include "magnetic_solvers/tree_system.h"

#include "algebra/blocks.h"
#include "spaces/assembly.h"

#include <cmath>

namespace heaviside
{
TreeSystem::TreeSystem(const Discretisation &discretisation, const MeshMagneticSystem &system,
                       SparseMatrix cotree_basis, const MassFactors &factors, bool is_split)
  : discretisation(discretisation)
  , gradients(system.gradients())
  , factors(factors)
  , cotree(std::move(cotree_basis))
  , coupled(is_split ? system.gradients(MagneticSystem::Where::conductors) : gradients)
{
  const Media &media = discretisation.media;
  const Space &space = discretisation.space;
  const SparseMatrix rotational = SparseMatrix::side_by_side(cotree, coupled.zero());
  const SparseMatrix both = SparseMatrix::side_by_side(cotree, coupled);
  std::vector<AssemblyTerm> terms = {{Integrand::curl_curl, media.reluctivity, &rotational, &rotational}};
  for (AssemblyTerm &integral : discretisation.terms.integrals(factors, {}, both, both))
  {
    for (std::size_t point = 0; is_split && point < integral.coefficient.size(); ++point)
      if (media.contrast_ranks[space.mesh.cells()[point / space.n_points].coarse] >= media.first_insulating_rank)
        integral.coefficient[point] = 0;
    terms.push_back(std::move(integral));
  }
  inverse = system.invert(assemble(space, terms));
  if (is_split)
    gradient_part =
        discretisation.invert_potential(system.psi, {1, factors.c2 / factors.c1}, {}, "magnetic step's gradient part");
  discretisation.solver.recall_size(cotree.n_columns() + gradients.n_columns());
}

std::pair<Vector, Vector> TreeSystem::solve_for_parts(const Vector &source, const Vector &memory)
{
  const Blocks blocks({cotree.n_owned_columns(), coupled.n_owned_columns()});
  const Vector cotree_rows = cotree.transpose_times(source + memory);
  const Vector gradient_rows = coupled.transpose_times(memory);
  const Vector unknowns = inverse->solve(blocks.stack({&cotree_rows, &gradient_rows}));
  Vector a = cotree * blocks.slice(unknowns, 0);
  Vector psi = gradient_part
                   ? gradient_part->solve(-1. / factors.c1 *
                                          gradients.transpose_times(discretisation.terms.times(factors, a) - memory))
                   : blocks.slice(unknowns, 1);
  return {std::move(a), std::move(psi)};
}

VectorPotential TreeSystem::solve_once(const Vector &source, const Vector &memory)
{
  auto [a, psi] = solve_for_parts(source, memory);
  return {gradients * psi + a, std::move(a)};
}

double TreeSystem::correct(VectorPotential &a, const Vector &source, const Vector &memory)
{
  const VectorPotential change = solve_once(source - discretisation.terms.curl_curl() * a.reported,
                                            memory - discretisation.terms.times(factors, a.full));
  a.full.add(1, change.full);
  a.reported.add(1, change.reported);
  return change.reported.is_zero() ? 0 : norm(change.reported) / norm(a.reported);
}

VectorPotential TreeSystem::solve(const Vector &source, const Vector &memory)
{
  VectorPotential a = solve_once(source, memory);
  for (double previous = 1; needs_corrections;)
  {
    // The corrections fall geometrically until they are rounding.
    const double size = correct(a, source, memory);
    if (size * size / previous <= 0.1 * Discretisation::split_tolerance || (size > previous / 2 && size < 1e-6))
      break;
    if (!(size <= previous / 2))
      throw std::runtime_error("the split magnetic step does not converge; set 'Gauge/Model = orthogonal'");
    previous = size;
  }
  return a;
}

bool TreeSystem::accept_split()
{
  const IndexMap &edges = discretisation.space.edges.map;
  Vector::Part entries(edges.n_owned());
  for (int edge = 0; edge < edges.n_owned(); ++edge)
    entries[edge] = std::cos(std::pow(edges.global(edge), 1.5));
  const Vector source(std::move(entries));
  VectorPotential a = solve_once(source, {});
  const double error = correct(a, source, {});
  needs_corrections = !(error <= Discretisation::split_tolerance);
  return !needs_corrections || (factors.c1.imag() != 0 && error <= 0.01);
}
} // namespace heaviside
