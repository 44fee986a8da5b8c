#include "reduction/enrichment.h"
#include "spaces/assembly.h"

#include "algebra/blocks.h"

#include <cmath>
#include <limits>

namespace heaviside
{
Enrichment::Enrichment(ReducedBasis &basis, double shift, int tree_seed)
  : basis(basis)
  , full(basis.full)
  , shift(shift)
  , phi(full.functions(0, std::numeric_limits<int>::max()))
{
  // The larger first, while there is more room for its workspace.
  if (full.magnetic_system)
    factorise_magnetic(tree_seed);
  // Without a terminal, nothing drives the first step.
  if (!full.terminals.empty())
    electric = gradient_part && basis.shares_functions ? gradient_part : full.invert_potential(phi, {1, shift}, {});

  // With these functions in the basis, a terminal carries exactly the current that it is given.
  for (std::size_t index = 0; index < full.terminals.size(); ++index)
    if (full.discretisation.input.terminals[index].is_current_driven())
      basis.add_potential(phi, phi.values.transpose_times(full.terminals[index].contact), false);
}

void Enrichment::factorise_magnetic(int tree_seed)
{
  const Discretisation &discretisation = full.discretisation;
  const Media &media = discretisation.media;
  const MeshMagneticSystem &system = *full.magnetic_system;
  const bool has_waves = shift * media.crossing_time() > 0.02;
  cotree = system.cotree(tree_seed);
  coupled = has_waves ? system.gradients() : system.gradients(MagneticSystem::Where::conductors);
  discretisation.solver.recall_size(cotree->n_columns() + system.gradients().n_columns());

  Coefficient mass(media.conductivity.size(), 0.);
  for (std::size_t point = 0; point < mass.size(); ++point)
    if (has_waves ||
        media.levels[discretisation.space.mesh.cells()[point / discretisation.space.quadrature.size()].coarse] <
            media.n_conducting_levels)
      mass[point] = shift * (media.conductivity[point] + shift * media.permittivity[point]);
  const SparseMatrix rotational = SparseMatrix::side_by_side(*cotree, coupled->zero());
  const SparseMatrix both = SparseMatrix::side_by_side(*cotree, *coupled);
  magnetic =
      system.invert(assemble(discretisation.space, {{Integrand::curl_curl, media.reluctivity, &rotational, &rotational},
                                                    {Integrand::mass, std::move(mass), &both, &both}}));
  if (!has_waves)
    gradient_part = full.invert_potential(system.psi, {1, shift}, {});
}

Vector Enrichment::current_of(const Eigen::VectorXcd &field, const Eigen::VectorXcd &rate) const
{
  return full.conductivity_mass() * basis.expand(field) + full.permittivity_mass() * basis.expand(rate);
}

double Enrichment::correct_electric(const Responses &response, double negligible)
{
  if (!electric)
    return 0;
  Vector fed;
  for (std::size_t index = 0; index < full.terminals.size(); ++index)
    fed.add(response.fed(static_cast<Eigen::Index>(index)), full.terminals[index].contact);
  const Vector residual =
      phi.gradients.transpose_times(current_of(response.field, response.field_rate)) + phi.values.transpose_times(fed);
  const Vector correction = electric->solve(residual);

  const Vector change = phi.gradients * correction;
  const Vector field = basis.expand(response.field) - change;
  double size = 0;
  for (const SparseMatrix *mass : {&full.conductivity_mass(), &full.permittivity_mass()})
    if (const double square = inner_product(change, *mass * change); square > 0)
      size = std::max(size, std::sqrt(square / std::max(square, inner_product(field, *mass * field))));
  if (size > negligible)
    basis.add_potential(phi, correction, false);
  return size;
}

void Enrichment::correct_magnetic(const Responses &response)
{
  const Vector induced = -current_of(response.potential_rate, response.potential_acceleration);
  Vector surplus =
      current_of(response.field, response.field_rate) + induced - full.curl_curl() * basis.expand(response.potential);
  for (std::size_t index = 0; index < full.coil_loads.size(); ++index)
    surplus.add(response.coil_currents(static_cast<Eigen::Index>(index)), full.coil_loads[index]);
  for (std::size_t index = 0; index < full.applied.size(); ++index)
    surplus.add(response.potential(basis.applied_columns[index]), full.applied[index].load);

  const PotentialBasis::Functions &psi = full.magnetic_system->psi;
  const Blocks blocks({cotree->n_owned_columns(), coupled->n_owned_columns()});
  const Vector cotree_rows = cotree->transpose_times(surplus);
  const Vector gradient_rows = coupled->transpose_times(induced);
  const Vector correction = magnetic->solve(blocks.stack({&cotree_rows, &gradient_rows}));
  const Vector a = *cotree * blocks.slice(correction, 0);
  basis.add_cotree(a);
  if (!gradient_part)
    return basis.add_potential(psi, blocks.slice(correction, 1), true);
  const Vector left = 1 / shift * induced - full.conductivity_mass() * a - shift * (full.permittivity_mass() * a);
  basis.add_potential(psi, gradient_part->solve(psi.gradients.transpose_times(left)), true);
}
} // namespace heaviside
