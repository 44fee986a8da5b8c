#include "equations/mesh_operators.h"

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
} // namespace heaviside
