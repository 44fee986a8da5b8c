#include "discretisation/discretisation.h"

#include "problem/symmetry.h"
#include "spaces/assembly.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

namespace heaviside
{
namespace
{
bool are_equal(const SparseMatrix &first, const SparseMatrix &second)
{
  const SparseRows &a = first.storage().entries;
  const SparseRows &b = second.storage().entries;
  return parallel::maximum(a.starts == b.starts && a.columns == b.columns && a.values == b.values ? 0. : 1.) == 0;
}
} // namespace

Discretisation::Discretisation(const ProblemInput &input, const Mesh &mesh, int degree, bool has_magnetic_step,
                               CheckedSolver &solver)
  : input(input)
  , has_magnetic_step(has_magnetic_step)
  , owned_space(Space::create(mesh, degree))
  , space(*owned_space)
  , media(input, space)
  , variable(media, space)
  , boundaries(input, mesh.coarse())
  , ports(find_ports(input, mesh.coarse(), media, boundaries))
  , terms(material_terms(input, space, media, variable))
  , solver(solver)
{
  for (const auto &wall : input.walls)
    wall->add_terms(space, terms);
  check_planes_of_symmetry(input, mesh.coarse(), media, boundaries);
  if (has_magnetic_step)
  {
    boundaries.check_for_magnetic_step();
    refuse_loops();
  }
  else if (!input.coils.empty() || !input.applied_fields.empty())
    throw InputError(input.coils.empty() ? input.applied_fields[0].flux_density[0].location
                                         : input.coils[0].regions.location,
                     "this source makes nothing but a magnetic field; set 'Analysis/Magnetic correction = true'");
}

void Discretisation::refuse_loops() const
{
  // Without magnetic walls the tree removes the whole kernel of Kν, whatever the shape of the domain.
  if (boundaries.magnetic().empty())
    return;
  const Loops loops = SpanningTree(space.mesh.coarse(), boundaries.is_wall(), media.contrast_ranks, 0).loops();
  if (loops.count > 0)
    throw InputError(
        input.location_of(Wall::Kind::magnetic).value(),
        "the domain has " + std::to_string(loops.count) + " hole(s) lined with magnetic walls, on a loop through " +
            to_text(loops.position) +
            " m, and nothing determines the flux through them; mesh the hole, or make its wall insulating");
}

SparseMatrix Discretisation::assemble(const std::vector<MagneticSystem::Term> &blocks, const Tangent &tangent,
                                      Integrand nonlinear, bool is_low_order) const
{
  return heaviside::assemble(space, integrals(blocks, tangent, nonlinear), is_low_order);
}

std::vector<AssemblyTerm> Discretisation::integrals(const std::vector<MagneticSystem::Term> &blocks,
                                                    const Tangent &tangent, Integrand nonlinear) const
{
  std::vector<AssemblyTerm> parts;
  for (const auto &[test, trial, curl_curl_factor, mass_factors] : blocks)
  {
    if (curl_curl_factor != 0)
    {
      parts.push_back(
          {Integrand::curl_curl, variable.updated(media.reluctivity, tangent.properties.reluctivity), &test, &trial});
      for (double &value : parts.back().coefficient)
        value *= curl_curl_factor;
    }
    for (AssemblyTerm &integral : terms.integrals(mass_factors, tangent.properties, test, trial))
      parts.push_back(std::move(integral));

    // Newton's method adds  slope n nᵀ  where a law is nonlinear.
    const auto add_slope =
        [&, &test = test, &trial = trial](Integrand integrand, double factor, const Tangent::Slope &slope)
    {
      if (factor == 0 || slope.sizes.is_zero())
        return;
      const int n_q = space.n_points;
      std::vector<Point> directions(media.conductivity.size());
      for (int point = 0; point < variable.points.n_points(); ++point)
        std::copy_n(&slope.directions.parts()[0][3 * point], 3,
                    directions[variable.points.cell_of(point) * n_q + point % n_q].begin());
      parts.push_back({integrand, variable.with(Coefficient(media.conductivity.size(), 0.), factor * slope.sizes),
                       &test, &trial, false, std::move(directions)});
    };
    add_slope(nonlinear, nonlinear == Integrand::mass ? 1 : curl_curl_factor, tangent.slope);
    add_slope(Integrand::mass, mass_factors.c1.real(), tangent.conduction_slope);
  }
  return parts;
}

std::vector<AssemblyTerm> Discretisation::without_insulators(std::vector<AssemblyTerm> all) const
{
  for (AssemblyTerm &integral : all)
    for (std::size_t point = 0; integral.integrand == Integrand::mass && point < integral.coefficient.size(); ++point)
      if (media.contrast_ranks[space.mesh.cells()[point / space.n_points].coarse] >= media.first_insulating_rank)
        integral.coefficient[point] = 0;
  return all;
}

const LowestOrder *Discretisation::lowest_order() const
{
  // On hexahedra the subgrid gives the multigrid a cheaper matrix, and an incomplete factorisation copes badly with
  // their long, thin cells.
  if (space.degree == 1 || space.mesh.coarse().has_hexahedra() || solver.iterative()->direct_solver() == nullptr)
    return nullptr;
  // The factorisation has about 14 n^(4/3) complex entries for n edges, of which there are 7 for each vertex.
  const double bytes = 16 * 14 * std::pow(7. * space.mesh.coarse().n_vertices(), 4. / 3);
  if (bytes > 0.5 * parallel::memory())
    return nullptr;
  return known_lowest_order ? &*known_lowest_order : &known_lowest_order.emplace(space);
}

SparseMatrix Discretisation::approximate(const MagneticSystem::Term &block, const Tangent &tangent,
                                         Integrand nonlinear) const
{
  return assemble({{block.test, block.trial, block.curl_curl, {std::abs(block.mass.c1), std::abs(block.mass.c2)}}},
                  tangent, nonlinear, space.degree > 1);
}

std::unique_ptr<NodalIteration> Discretisation::iterate_potential(const PotentialBasis::Functions &functions,
                                                                  const MassFactors &factors, const Tangent &tangent,
                                                                  const std::string &name) const
{
  const MagneticSystem::Term block{functions.gradients, functions.gradients, 0, factors};
  const SparseMatrix exact = assemble({block}, tangent);
  if (const LowestOrder *lowest = lowest_order())
    return std::make_unique<NodalIteration>(exact, NodalIteration::CoarseBasis{lowest->potentials(functions)},
                                            functions.contrast_ranks, name, solver);
  const bool is_own_approximation = space.degree == 1 && !exact.is_complex() && factors.c2.real() >= 0;
  return std::make_unique<NodalIteration>(
      exact, NodalIteration::Approximation{is_own_approximation ? exact : approximate(block, tangent, Integrand::mass)},
      functions.contrast_ranks, name, solver);
}

std::shared_ptr<InverseMatrix> Discretisation::invert_potential(const PotentialBasis::Functions &functions,
                                                                const MassFactors &factors, const Tangent &tangent,
                                                                const std::string &name) const
{
  if (solver.iterative() != nullptr)
    return iterate_potential(functions, factors, tangent, name);
  std::shared_ptr<InverseMatrix> inverse;
  const auto is_close = [](Complex a, Complex b) { return std::abs(a - b) <= 1e-15 * std::abs(a); };
  if (last_potential && !variable.exists && is_close(factors.c1, last_potential->factors.c1) &&
      is_close(factors.c2, last_potential->factors.c2) && are_equal(functions.gradients, last_potential->gradients))
    inverse = last_potential->inverse.lock();
  if (!inverse)
    inverse = solver.invert(assemble({{functions.gradients, functions.gradients, 0, factors}}, tangent), name);
  last_potential = {functions.gradients, factors, inverse};
  return inverse;
}
} // namespace heaviside
