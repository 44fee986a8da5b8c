#include "discretisation/discretisation.h"

#include "problem/symmetry.h"
#include "spaces/assembly.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>

namespace heaviside
{
namespace
{
Coefficient combine(double a, const Coefficient &first, double b, const Coefficient &second)
{
  Coefficient sum(first.size());
  for (std::size_t point = 0; point < sum.size(); ++point)
    sum[point] = a * first[point] + b * second[point];
  return sum;
}

bool are_equal(const SparseMatrix &first, const SparseMatrix &second)
{
  const SparseRows &a = first.storage().entries;
  const SparseRows &b = second.storage().entries;
  return parallel::maximum(a.starts == b.starts && a.columns == b.columns && a.values == b.values ? 0. : 1.) == 0;
}

struct SharedInverse : InverseMatrix
{
  explicit SharedInverse(std::shared_ptr<InverseMatrix> inverse)
    : inverse(std::move(inverse))
  {
  }

  Vector solve(const Vector &right_hand_side) override { return inverse->solve(right_hand_side); }

  std::shared_ptr<InverseMatrix> inverse;
};

template <typename Build>
const SparseMatrix &once(std::optional<SparseMatrix> &matrix, const Build &build)
{
  return matrix ? *matrix : matrix.emplace(build());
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
  , solver(solver)
  , all_edges(identity_basis(space))
  , m_sigma_of_material(input.materials.size())
{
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
  if (input.magnetic_walls.names.empty())
    return;
  const Loops loops = SpanningTree(space.mesh.coarse(), boundaries.is_wall(), media.contrast_ranks, 0).loops();
  if (loops.count > 0)
    throw InputError(
        input.magnetic_walls.location,
        "the domain has " + std::to_string(loops.count) + " hole(s) lined with magnetic walls, on a loop through " +
            to_text(loops.position) +
            " m, and nothing determines the flux through them; mesh the hole, or make its wall insulating");
}

SparseMatrix Discretisation::assemble(const std::vector<MagneticSystem::Term> &terms, const Tangent &tangent,
                                      Integrand nonlinear, bool is_low_order) const
{
  const Coefficient sigma = variable.updated(media.conductivity, tangent.properties.conductivity);
  const Coefficient epsilon = variable.updated(media.permittivity, tangent.properties.permittivity);
  const Coefficient nu = variable.updated(media.reluctivity, tangent.properties.reluctivity);
  std::vector<AssemblyTerm> parts;
  for (const auto &[test, trial, curl_curl_factor, mass_factors] : terms)
  {
    const auto [c1, c2] = mass_factors;
    if (curl_curl_factor != 0)
      parts.push_back({Integrand::curl_curl, combine(curl_curl_factor, nu, 0, nu), &test, &trial});
    parts.push_back({Integrand::mass, combine(c1.real(), sigma, c2.real(), epsilon), &test, &trial});
    if (c1.imag() != 0 || c2.imag() != 0)
      parts.push_back({Integrand::mass, combine(c1.imag(), sigma, c2.imag(), epsilon), &test, &trial, true});

    const auto add_slope =
        [&, &test = test, &trial = trial](Integrand integrand, double factor, const Tangent::Slope &slope)
    {
      if (factor == 0 || slope.sizes.is_zero())
        return;
      const int n_q = space.n_points;
      std::vector<Point> directions(sigma.size());
      for (int point = 0; point < variable.points.n_points(); ++point)
        std::copy_n(&slope.directions.parts()[0][3 * point], 3,
                    directions[variable.points.cell_of(point) * n_q + point % n_q].begin());
      parts.push_back({integrand, variable.with(Coefficient(sigma.size(), 0.), factor * slope.sizes), &test, &trial,
                       false, std::move(directions)});
    };
    add_slope(nonlinear, nonlinear == Integrand::mass ? 1 : curl_curl_factor, tangent.slope);
    add_slope(Integrand::mass, c1.real(), tangent.conduction_slope);
  }
  return heaviside::assemble(space, parts, is_low_order);
}

SparseMatrix Discretisation::approximate(const MagneticSystem::Term &term, const Tangent &tangent,
                                         Integrand nonlinear) const
{
  return assemble({{term.test, term.trial, term.curl_curl, {std::abs(term.mass.c1), std::abs(term.mass.c2)}}}, tangent,
                  nonlinear, space.degree > 1);
}

std::unique_ptr<NodalIteration> Discretisation::iterate_potential(const PotentialBasis::Functions &functions,
                                                                  const MassFactors &factors, const Tangent &tangent,
                                                                  const std::string &name) const
{
  const MagneticSystem::Term term{functions.gradients, functions.gradients, 0, factors};
  const SparseMatrix exact = assemble({term}, tangent);
  const bool is_own_approximation = space.degree == 1 && !exact.is_complex() && factors.c2.real() >= 0;
  return std::make_unique<NodalIteration>(exact,
                                          is_own_approximation ? exact : approximate(term, tangent, Integrand::mass),
                                          functions.contrast_ranks, name, solver);
}

std::unique_ptr<InverseMatrix> Discretisation::invert_potential(const PotentialBasis::Functions &functions,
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
  return std::make_unique<SharedInverse>(std::move(inverse));
}

bool Discretisation::may_split(const MassFactors &factors) const
{
  if (factors.is_static() || variable.exists || space.edges.map.n_global() < 50000)
    return false;
  // Of the displacement current, beside each conductor's current and beside the magnetic field.
  double share = std::abs(factors.c2) * std::pow(media.crossing_time(), 2);
  const double permittivity = parallel::maximum(
      media.permittivity.empty() ? 0 : *std::max_element(media.permittivity.begin(), media.permittivity.end()));
  const double displacement = std::abs(factors.c2 / factors.c1) * permittivity;
  for (const double conductivity : media.conductivity)
    share = std::max(share, conductivity > 0 ? displacement / conductivity : 0);
  // A phasor is solved for once, and can afford corrections. A time step cannot.
  return parallel::maximum(share) <= (factors.c1.imag() != 0 ? 3e-4 : split_tolerance);
}

SparseMatrix Discretisation::matrix(Integrand integrand, Coefficient coefficient) const
{
  if (space.degree > 1)
    return space.cell_operator(functions_of(integrand), coefficient);
  return heaviside::assemble(space, {{integrand, std::move(coefficient), &all_edges, &all_edges}});
}

const SparseMatrix &Discretisation::conductivity_mass() const
{
  return once(m_sigma, [&] { return mass(variable.with(media.conductivity, {})); });
}

const SparseMatrix &Discretisation::conductivity_mass(int material) const
{
  if (std::count(media.conducts.begin(), media.conducts.end(), true) == 1 && media.conducts[material])
    return conductivity_mass();
  return once(m_sigma_of_material[material],
              [&]
              {
                Coefficient own = variable.with(media.conductivity, {});
                for (std::size_t point = 0; point < own.size(); ++point)
                  if (media.material_of(static_cast<int>(point / space.n_points)) != material)
                    own[point] = 0;
                return mass(std::move(own));
              });
}

const SparseMatrix &Discretisation::permittivity_mass() const
{
  return once(m_epsilon, [&] { return mass(variable.with(media.permittivity, {})); });
}

const SparseMatrix &Discretisation::curl_curl() const
{
  return once(k_nu, [&] { return matrix(Integrand::curl_curl, variable.with(media.reluctivity, {})); });
}
} // namespace heaviside
