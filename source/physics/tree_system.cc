#include "physics/tree_system.h"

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
  for (int part = 0; part < (factors.c1.imag() != 0 || factors.c2.imag() != 0 ? 2 : 1); ++part)
  {
    Coefficient mass(media.conductivity.size(), 0.);
    for (std::size_t point = 0; point < mass.size(); ++point)
      if (const Complex value = factors.c1 * media.conductivity[point] + factors.c2 * media.permittivity[point];
          !is_split ||
          media.levels[space.mesh.cells()[point / space.quadrature.size()].coarse] < media.n_conducting_levels)
        mass[point] = part == 0 ? value.real() : value.imag();
    terms.push_back({Integrand::mass, std::move(mass), &both, &both, part == 1});
  }
  inverse = system.invert(assemble(space, terms));
  if (is_split)
    gradient_part =
        discretisation.invert_potential(system.psi, {1, factors.c2 / factors.c1}, {}, "magnetic step's gradient part");
  discretisation.solver.recall_size(cotree.n_columns() + gradients.n_columns());
}

Vector TreeSystem::mass_times(const Vector &field) const
{
  return (factors.c2 * (discretisation.permittivity_mass() * field))
      .add(factors.c1, discretisation.conductivity_mass() * field);
}

std::pair<Vector, Vector> TreeSystem::solve_for_parts(const Vector &source, const Vector &memory)
{
  const Blocks blocks({cotree.n_owned_columns(), coupled.n_owned_columns()});
  const Vector cotree_rows = cotree.transpose_times(source + memory);
  const Vector gradient_rows = coupled.transpose_times(memory);
  const Vector unknowns = inverse->solve(blocks.stack({&cotree_rows, &gradient_rows}));
  Vector a = cotree * blocks.slice(unknowns, 0);
  Vector psi = gradient_part
                   ? gradient_part->solve(-1. / factors.c1 * gradients.transpose_times(mass_times(a) - memory))
                   : blocks.slice(unknowns, 1);
  return {std::move(a), std::move(psi)};
}

VectorPotential TreeSystem::solve(const Vector &source, const Vector &memory)
{
  auto [a, psi] = solve_for_parts(source, memory);
  return {gradients * psi + a, std::move(a)};
}

double TreeSystem::measure_error()
{
  const IndexMap &edges = discretisation.space.edges.map;
  Vector::Part entries(edges.n_owned());
  for (int edge = 0; edge < edges.n_owned(); ++edge)
    entries[edge] = std::cos(std::pow(edges.global(edge), 1.5));
  const Vector source(std::move(entries));
  const VectorPotential a = solve(source, {});
  const Vector residual = source - discretisation.curl_curl() * a.reported - mass_times(a.full);
  return norm(solve(residual, {}).reported) / norm(a.reported);
}
} // namespace heaviside
