#include "equations/mesh_operators.h"

#include "sources/applied_field.h"
#include "spaces/spanning_tree.h"

namespace heaviside
{
MeshOperators::MeshOperators(const Discretisation &discretisation, const ImpressedSources &sources, const Gauge &gauge)
  : discretisation(discretisation)
  , gauge(gauge)
  , basis(discretisation.space, discretisation.media.contrast_ranks, discretisation.boundaries.terminals())
{
  const Space &space = discretisation.space;
  if (discretisation.has_magnetic_step)
    magnetic_system.emplace(discretisation);
  for (int index = 0; index < static_cast<int>(discretisation.input.terminals.size()); ++index)
  {
    const Vector function = basis.indicator(index);
    Terminal &terminal = terminals.emplace_back(Terminal{function, space.gradient(function), basis.contact(index)});
    if (magnetic_system)
      terminal.psi_gradient = space.gradient(magnetic_system->psi_basis.indicator(index));
    if (magnetic_system && discretisation.input.terminals[index].is_current_driven())
      terminal.path = path_integral(space, discretisation.boundaries.path_to(index));
  }
  for (const StrandedCoil &coil : sources.coils)
    coil_loads.push_back(coil.load);
  applied = applied_fields(discretisation);
}

double MeshOperators::square(int term, int share, const Vector &field) const
{
  return inner_product(field, terms().list[term].shares[share].matrix() * field);
}

std::shared_ptr<InverseMatrix> MeshOperators::invert_potential(const PotentialBasis::Functions &functions,
                                                               const MassFactors &factors, const Tangent &tangent) const
{
  return discretisation.invert_potential(functions, factors, tangent, "electric step");
}

std::unique_ptr<GaugedSystem> MeshOperators::invert_magnetic(const MassFactors &factors, const Tangent &tangent)
{
  return magnetic_system->build(gauge, factors, tangent);
}

LocalValues MeshOperators::on_nodes(const Vector &potential) const
{
  return {discretisation.space.nodes.map.with_ghosts(potential)};
}

LocalValues MeshOperators::on_edges(const Vector &field) const
{
  return {discretisation.space.edges.map.with_ghosts(field)};
}
} // namespace heaviside
