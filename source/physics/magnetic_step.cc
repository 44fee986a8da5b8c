#include "physics/magnetic_step.h"

#include "algebra/blocks.h"
#include "algebra/triangular_solver.h"
#include "parameters/blame.h"
#include "physics/magnetic_iteration.h"
#include "physics/newton.h"
#include "spaces/assembly.h"
#include "spaces/spanning_tree.h"

#include <heaviside/base/parallel.h>

#include <algorithm>
#include <tuple>

namespace heaviside
{
namespace
{
double largest(const Coefficient &values)
{
  return parallel::maximum(values.empty() ? 0 : *std::max_element(values.begin(), values.end()));
}
} // namespace

MagneticStep::MagneticStep(const Discretisation &discretisation, const Gauge &gauge)
  : discretisation(discretisation)
  , gauge(gauge)
  , applied(discretisation)
  , psi_basis(discretisation.space, discretisation.media.levels,
              discretisation.boundaries.terminals_and_flux_parallel_walls())
  , psi_gradients(psi_basis.functions().gradients)
{
  for (int terminal = 0; terminal < static_cast<int>(discretisation.input.terminals.size()); ++terminal)
  {
    const Vector gradient = discretisation.space.gradient(psi_basis.indicator(terminal));
    const bool has_psi = discretisation.input.terminals[terminal].is_current_driven();
    terminals.push_back(
        {has_psi ? path_integral(discretisation.space, discretisation.boundaries.path_to(terminal)) : Vector(),
         gradient, discretisation.conductivity_mass() * gradient, discretisation.permittivity_mass() * gradient});
  }
}

/// The fluxes are ν B and (c1 σ + c2 ε) A.
Tangent MagneticStep::law(const MassFactors &factors, const Conditions &conditions,
                          const VariableMedia::Properties &first_step, bool with_slopes) const
{
  const VariableMedia &variable = discretisation.variable;
  Tangent tangent{variable.at(conditions)};
  VariableMedia::Properties &properties = tangent.properties;
  if (!first_step.conductivity.is_zero())
    std::tie(properties.conductivity, properties.permittivity) =
        std::tie(first_step.conductivity, first_step.permittivity);
  const Vector mass = factors.c1 * properties.conductivity + factors.c2 * properties.permittivity;
  tangent.secant =
      Blocks({variable.points.n_points(), variable.points.n_points()}).stack({&properties.reluctivity, &mass});
  if (with_slopes && (discretisation.media.dependence & Dependence::flux_density))
  {
    Conditions stretched = conditions;
    stretched.flux_density = Tangent::stretch * conditions.flux_density;
    tangent.differentiate(conditions.flux_density, properties.reluctivity, variable.at(stretched).reluctivity);
  }
  return tangent;
}

void MagneticStep::factorise(System &system)
{
  system.gauged.reset();
  tangent_in_force = system.reference.tangent;
  system.gauged = blaming(gauge, [&] { return gauge.build(*this, system.factors); });
}

SparseMatrix MagneticStep::assemble(const std::vector<Term> &terms) const
{
  return discretisation.assemble(terms, tangent_in_force, Integrand::curl_curl);
}

MagneticStep::System &MagneticStep::system(const MassFactors &factors)
{
  return systems.get(factors,
                     [&]
                     {
                       auto result = std::make_unique<System>(System{factors, {law(factors, {}, {}, true)}});
                       factorise(*result);
                       return result;
                     });
}

void MagneticStep::exchange(Archive &archive)
{
  systems.exchange(
      archive, "magnetic systems", [&](const MassFactors &factors) -> System & { return system(factors); },
      [&](const std::string &key, System &one)
      {
        if (one.reference.exchange(archive, key + "/reference", 2))
          factorise(one);
      });
}

VectorPotential MagneticStep::solve_with_variable_media(System &system, const Vector &source, const Vector &memory,
                                                        const Vector &lift, Conditions &conditions,
                                                        const VariableMedia::Properties &first_step)
{
  const PointSampler &points = discretisation.variable.points;
  const Blocks fields({3 * points.n_points(), 3 * points.n_points()});
  const Blocks potentials({discretisation.space.edges.map.n_owned(), discretisation.space.edges.map.n_owned()});
  const auto sample = [&](const VectorPotential &potential)
  {
    const Vector b = points.sample(PointSampler::curl, potential.reported);
    const Vector a = points.sample(PointSampler::value, potential.full);
    return fields.stack({&b, &a});
  };

  // The extra H is the curl of something, and so belongs to the solenoidal source.
  const auto solve_reference = [&](const Vector &flux, bool is_driven) -> VariableProblem::Solution
  {
    const Vector given = is_driven ? lift : Vector();
    const Vector extra_flux = flux + system.reference.tangent * sample({given, given});
    const Vector own_source =
        (is_driven ? source : Vector()) - points.test(PointSampler::curl, fields.slice(extra_flux, 0));
    const Vector own_memory =
        (is_driven ? memory : Vector()) - points.test(PointSampler::value, fields.slice(extra_flux, 1));
    VectorPotential potential = blaming(gauge, [&] { return system.gauged->solve(own_source, own_memory); });
    potential.full.add(1, given);
    potential.reported.add(1, given);
    return {potentials.stack({&potential.full, &potential.reported}), sample(potential)};
  };
  const auto law_at = [&](const Vector &samples, bool with_slopes)
  {
    return law(system.factors, {conditions.temperature_rise, conditions.electric_field, fields.slice(samples, 0)},
               first_step, with_slopes);
  };
  VariableProblem problem{solve_reference,  law_at, [&] { factorise(system); },
                          system.reference, points, discretisation.input.nonlinear.tolerance,
                          !is_iterative()};
  const VariableProblem::Solution result =
      solve_variable(problem, fields.stack({&conditions.flux_density, &conditions.vector_potential}),
                     discretisation.input.nonlinear, "magnetic step");
  conditions.flux_density = fields.slice(result.samples, 0);
  conditions.vector_potential = fields.slice(result.samples, 1);
  return {potentials.slice(result.unknowns, 0), potentials.slice(result.unknowns, 1)};
}

MagneticSolution MagneticStep::solve(double drive_time, const Vector &current, const Derivative &rate,
                                     const Derivative &acceleration, const Conditions &conditions,
                                     const VariableMedia::Properties &first_step)
{
  const VariableMedia &variable = discretisation.variable;
  const auto variable_current = [&](const Vector &first, const Vector &second)
  {
    const auto flux = [&](const Vector &factors, const Vector &field)
    { return times(factors, variable.points.sample(PointSampler::value, field)); };
    return variable.points.test(PointSampler::value,
                                flux(first_step.conductivity, first) + flux(first_step.permittivity, second));
  };
  const auto [lift, wall_current] = applied.at(drive_time);
  const Vector source = lift.is_zero() ? current : current + wall_current - discretisation.curl_curl() * lift;
  const Vector memory = -(discretisation.conductivity_mass() * rate.of(lift) +
                          discretisation.permittivity_mass() * acceleration.of(lift));

  System &factorised = system({rate.factor, acceleration.factor});
  Conditions seen = conditions;
  VectorPotential potential;
  if (variable.exists)
    potential = solve_with_variable_media(
        factorised, source, memory - variable_current(rate.offset, acceleration.offset), lift, seen, first_step);
  else
  {
    potential = blaming(gauge, [&] { return factorised.gauged->solve(source, memory); });
    potential.full.add(1, lift);
    potential.reported.add(1, lift);
  }
  MagneticSolution solution{{0, {}, rate.of(potential.full), acceleration.of(potential.full)},
                            std::move(potential.reported),
                            seen.flux_density,
                            seen.vector_potential};
  solution.level.value = std::move(potential.full);
  solution.factor = rate.factor;
  if (variable.exists)
  {
    solution.reluctivity = variable.at(seen).reluctivity;
    solution.variable_current = variable_current(solution.level.rate, solution.level.acceleration);
  }
  return solution;
}

Complex MagneticStep::induced_voltage(std::size_t terminal, const TimeLevel &level) const
{
  return dot(terminals[terminal].path, level.rate);
}

Complex MagneticStep::induced_current(std::size_t terminal, const MagneticSolution &solution) const
{
  return dot(terminals[terminal].conduction, solution.level.rate) +
         dot(terminals[terminal].displacement, solution.level.acceleration) +
         dot(terminals[terminal].gradient, solution.variable_current);
}

std::vector<bool> MagneticStep::cotree_flags(int seed) const
{
  const Space &space = discretisation.space;
  return SpanningTree(space.mesh.coarse(), discretisation.boundaries.is_wall(), discretisation.media.levels, seed)
      .cotree(space);
}

SparseMatrix MagneticStep::cotree(int seed) const
{
  return edge_basis(discretisation.space, [is_cotree = cotree_flags(seed)](int edge) { return is_cotree[edge]; });
}

std::unique_ptr<GaugedSystem> MagneticStep::iteration(const MassFactors &mass) const
{
  return is_iterative() ? std::make_unique<MagneticIteration>(discretisation, *this, psi_basis, mass, tangent_in_force)
                        : nullptr;
}

std::function<Vector(const Vector &)> MagneticStep::tree_projection(int seed) const
{
  // On the walls the kernel has no entries.
  std::vector<bool> is_tree = cotree_flags(seed);
  for (int edge = 0; edge < static_cast<int>(is_tree.size()); ++edge)
    is_tree[edge] = !is_tree[edge] && !discretisation.space.edges.constraints.is_hanging(edge);
  const SparseMatrix basis = kernel();
  return [basis, solver = std::make_shared<TriangularSolver>(basis, is_tree)](const Vector &a)
  { return a - basis * solver->solve(a); };
}

SparseMatrix MagneticStep::gradients(Where where) const
{
  const int first_insulator = discretisation.media.n_conducting_levels;
  return (where == Where::conductors ? psi_basis.functions(0, first_insulator) : psi_basis.functions(first_insulator))
      .gradients;
}

SparseMatrix MagneticStep::admitted(bool with_walls) const
{
  const Space &space = discretisation.space;
  const std::vector<bool> is_wall = discretisation.boundaries.is_wall();
  const PotentialBasis plain(space, std::vector<int>(space.mesh.coarse().cells.size(), 0),
                             discretisation.boundaries.grounded_walls());
  const SparseMatrix walls = plain.functions_on(is_wall).gradients;
  return SparseMatrix::side_by_side(edge_basis(space, [&](int edge) { return !is_wall[space.edges.carriers[edge]]; }),
                                    with_walls ? walls : walls.zero());
}

SparseMatrix MagneticStep::kernel() const
{
  const Space &space = discretisation.space;
  return PotentialBasis(space, std::vector<int>(space.mesh.coarse().cells.size(), 0),
                        discretisation.boundaries.wall_pieces())
      .functions()
      .gradients;
}

double MagneticStep::largest_conductivity() const
{
  return largest(discretisation.media.conductivity);
}

double MagneticStep::largest_permittivity() const
{
  return largest(discretisation.media.permittivity);
}

SparseMatrix MagneticStep::gram_matrix(const SparseMatrix &basis) const
{
  return heaviside::assemble(
      discretisation.space,
      {{Integrand::identity, Coefficient(discretisation.media.permittivity.size(), 1.), &basis, &basis}});
}

std::unique_ptr<InverseMatrix> MagneticStep::invert(SparseMatrix matrix) const
{
  return discretisation.solver.invert(std::move(matrix), "magnetic step");
}
} // namespace heaviside
