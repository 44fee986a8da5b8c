#include "magnetic_solvers/guarded_iteration.h"

#include "magnetic_solvers/magnetic_iteration.h"

namespace heaviside
{
namespace
{
constexpr const char *name = "magnetic step";
} // namespace

GuardedIteration::GuardedIteration(const Discretisation &discretisation, const MeshMagneticSystem &system,
                                   const MassFactors &factors, Tangent tangent, double acceptable_rounding)
  : discretisation(discretisation)
  , system(system)
  , factors(factors)
  , tangent(std::move(tangent))
{
  if (!discretisation.solver.has_stalled(name))
    iteration =
        std::make_unique<MagneticIteration>(discretisation, system, factors, this->tangent, acceptable_rounding);
}

VectorPotential GuardedIteration::solve(const Vector &source, const Vector &memory)
{
  try
  {
    if (iteration && !discretisation.solver.has_stalled(name))
      return iteration->solve(source, memory);
  }
  catch (const Stalled &stall)
  {
    discretisation.solver.give_up(name, stall.what());
  }
  iteration.reset(); // makes room for the factorisation
  const auto invert = [&](const std::vector<MagneticSystem::Term> &blocks)
  {
    return discretisation.solver.factorise_stalled(discretisation.assemble(blocks, tangent, Integrand::curl_curl),
                                                   name);
  };
  if (!factorised)
    factorised.emplace(system.factorise_tree(factors, 0, invert));
  return factorised->solve(source, memory);
}
} // namespace heaviside
