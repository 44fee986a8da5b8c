#include "physics/discretisation.h"

#include "spaces/assembly.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/log.h>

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

template <typename Build>
const SparseMatrix &once(std::optional<SparseMatrix> &matrix, const Build &build)
{
  return matrix ? *matrix : matrix.emplace(build());
}
} // namespace

Discretisation::Discretisation(const ProblemInput &input, const Mesh &mesh, int degree, bool has_magnetic_step,
                               LinearSolver &solver_plugin)
  : input(input)
  , has_magnetic_step(has_magnetic_step)
  , space(mesh, degree)
  , media(input, space)
  , boundaries(input, mesh.coarse())
  , solver(solver_plugin)
  , all_edges(edge_basis(space, [](int) { return true; }))
  , m_sigma_of_material(input.materials.size())
{
  if (has_magnetic_step)
  {
    boundaries.check_for_magnetic_step();
    refuse_loops();
  }
}

void Discretisation::refuse_loops() const
{
  // Without magnetic walls the tree removes the whole kernel of Kν, whatever the shape of the domain.
  if (input.magnetic_walls.names.empty())
    return;
  const Loops loops = SpanningTree(space.mesh.coarse(), boundaries.is_wall(), media.levels, 0).loops();
  if (loops.count > 0)
    throw InputError(
        input.magnetic_walls.location,
        "the domain has " + std::to_string(loops.count) + " hole(s) lined with magnetic walls, on a loop through " +
            to_text(loops.position) +
            " m, and nothing determines the flux through them; mesh the hole, or make its wall insulating");
}

SparseMatrix Discretisation::assemble(const std::vector<MagneticSystem::Term> &terms) const
{
  std::vector<AssemblyTerm> parts;
  for (const auto &[test, trial, curl_curl_factor, mass_factors] : terms)
  {
    const auto [c1, c2] = mass_factors;
    if (curl_curl_factor != 0)
      parts.push_back(
          {Integrand::curl_curl, combine(curl_curl_factor, media.reluctivity, 0, media.reluctivity), &test, &trial});
    parts.push_back(
        {Integrand::mass, combine(c1.real(), media.conductivity, c2.real(), media.permittivity), &test, &trial});
    if (c1.imag() != 0 || c2.imag() != 0)
      parts.push_back({Integrand::mass, combine(c1.imag(), media.conductivity, c2.imag(), media.permittivity), &test,
                       &trial, true});
  }
  return heaviside::assemble(space, parts);
}

SparseMatrix Discretisation::mass(Coefficient coefficient) const
{
  return heaviside::assemble(space, {{Integrand::mass, std::move(coefficient), &all_edges, &all_edges}});
}

const SparseMatrix &Discretisation::conductivity_mass() const
{
  return once(m_sigma, [&] { return mass(media.conductivity); });
}

const SparseMatrix &Discretisation::conductivity_mass(int material) const
{
  if (std::count(media.conducts.begin(), media.conducts.end(), true) == 1 && media.conducts[material])
    return conductivity_mass();
  return once(m_sigma_of_material[material],
              [&]
              {
                Coefficient own = media.conductivity;
                for (std::size_t point = 0; point < own.size(); ++point)
                  if (media.material_of(static_cast<int>(point / space.quadrature.size())) != material)
                    own[point] = 0;
                return mass(std::move(own));
              });
}

const SparseMatrix &Discretisation::permittivity_mass() const
{
  return once(m_epsilon, [&] { return mass(media.permittivity); });
}

const SparseMatrix &Discretisation::curl_curl() const
{
  return once(k_nu, [&] { return assemble({{all_edges, all_edges, 1, {}}}); });
}
} // namespace heaviside
