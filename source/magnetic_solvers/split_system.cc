#include "magnetic_solvers/split_system.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
namespace
{
/// The relative change of the solution that a split may cause.
constexpr double split_tolerance = 1e-9;

TreeSystem without_insulators(const Discretisation &discretisation, const MeshMagneticSystem &system,
                              const MassFactors &factors, const Tangent &tangent, int seed)
{
  const SparseMatrix cotree = system.cotree(seed);
  const SparseMatrix gradients = system.gradients(MagneticSystem::Where::conductors);
  const SparseMatrix rotational = SparseMatrix::side_by_side(cotree, gradients.zero());
  const SparseMatrix full = SparseMatrix::side_by_side(cotree, gradients);
  const std::vector<AssemblyTerm> integrals = discretisation.without_insulators(discretisation.integrals(
      {{rotational, rotational, 1, {}}, {full, full, 0, factors}}, tangent, Integrand::curl_curl));
  return {rotational, full, system.invert(assemble(discretisation.space, integrals))};
}
} // namespace

SplitSystem::SplitSystem(const Discretisation &discretisation, const MeshMagneticSystem &system,
                         const MassFactors &factors, const Tangent &tangent, int seed)
  : discretisation(discretisation)
  , stiffness(discretisation.stiffness_product(tangent))
  , mass(discretisation.mass_product(factors, tangent, Integrand::curl_curl))
  , gradients(system.gradients())
  , factors(factors)
  , large_part(without_insulators(discretisation, system, factors, tangent, seed))
  , gradient_part(system.invert_gradient_part(factors, tangent))
{
  discretisation.solver.recall_size(large_part.full.n_columns() +
                                    system.gradients(MagneticSystem::Where::insulators).n_columns());
}

bool SplitSystem::is_promising(const Discretisation &discretisation, const MassFactors &factors)
{
  const Media &media = discretisation.media;
  // Saturation calls for many factorisations, but leaves that of the gradient part as it is.
  const int least_edges = media.dependence & Dependence::flux_density ? 10000 : 50000;
  if (factors.is_static() || discretisation.space.edges.map.n_global() < least_edges)
    return false;
  // The share of the displacement current: against the magnetic field, and against each conductor's current.
  double share = std::abs(factors.c2) * std::pow(media.crossing_time(), 2);
  const double displacement = std::abs(factors.c2 / factors.c1) * largest_entry(Vector(media.permittivity));
  for (const double conductivity : media.conductivity)
    share = std::max(share, conductivity > 0 ? displacement / conductivity : 0);
  // A phasor is solved for once, and can afford corrections. A time step cannot.
  return parallel::maximum(share) <= (factors.c1.imag() != 0 ? 3e-4 : split_tolerance);
}

std::pair<Vector, Vector> SplitSystem::solve_for_parts(const Vector &source, const Vector &memory)
{
  Vector a = large_part.rotational * large_part.solve_for_unknowns(source, memory);
  Vector psi = gradient_part->solve(-1. / factors.c1 * gradients.transpose_times(mass(a) - memory));
  return {std::move(a), std::move(psi)};
}

VectorPotential SplitSystem::solve_once(const Vector &source, const Vector &memory)
{
  auto [a, psi] = solve_for_parts(source, memory);
  return {gradients * psi + a, std::move(a)};
}

double SplitSystem::correct(VectorPotential &a, const Vector &source, const Vector &memory)
{
  const VectorPotential change = solve_once(source - stiffness(a.reported), memory - mass(a.full));
  a.full.add(1, change.full);
  a.reported.add(1, change.reported);
  return change.reported.is_zero() ? 0 : norm(change.reported) / norm(a.reported);
}

VectorPotential SplitSystem::solve(const Vector &source, const Vector &memory)
{
  VectorPotential a = solve_once(source, memory);
  for (double previous = 1; needs_corrections;)
  {
    // The corrections fall geometrically until they are rounding.
    const double size = correct(a, source, memory);
    if (size * size / previous <= 0.1 * split_tolerance || (size > previous / 2 && size < 1e-6))
      break;
    if (!(size <= previous / 2))
      throw std::runtime_error("the split magnetic step does not converge; set 'Gauge/Model = orthogonal'");
    previous = size;
  }
  return a;
}

bool SplitSystem::accept()
{
  const IndexMap &edges = discretisation.space.edges.map;
  Vector::Part entries(edges.n_owned());
  for (int edge = 0; edge < edges.n_owned(); ++edge)
    entries[edge] = std::cos(std::pow(edges.global(edge), 1.5));
  const Vector source(std::move(entries));
  VectorPotential a = solve_once(source, {});
  const double error = correct(a, source, {});
  needs_corrections = !(error <= split_tolerance);
  return !needs_corrections || (factors.c1.imag() != 0 && error <= 0.01);
}
} // namespace heaviside
