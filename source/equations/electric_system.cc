#include "equations/electric_system.h"

#include "nonlinear/newton.h"

namespace heaviside
{
ElectricSystem::ElectricSystem(const Discretisation &discretisation, const Operators &operators, int first_rank,
                               int end_rank, const MassFactors &factors)
  : discretisation(discretisation)
  , operators(operators)
  , functions(operators.functions(first_rank, end_rank))
  , factors(factors)
  , reference{law({}, true)}
{
  for (const Port &port : discretisation.ports)
    if (port.terminal >= 0)
      modes.push_back(functions.values.transpose_times(operators.mode_contact(discretisation.ports, port)));
  factorise();
}

Tangent ElectricSystem::law(const Conditions &conditions, bool with_slopes) const
{
  Tangent tangent{discretisation.variable.at(conditions)};
  tangent.secant = tangent.properties.admittivity(factors);
  if (with_slopes && (discretisation.media.dependence & Dependence::electric_field))
  {
    Conditions stretched = conditions;
    stretched.electric_field = Tangent::stretch * conditions.electric_field;
    tangent.slope = {conditions.electric_field, tangent.secant,
                     discretisation.variable.at(stretched).admittivity(factors)};
  }
  return tangent;
}

void ElectricSystem::factorise()
{
  inverse.reset(); // so that two factorisations never fill the memory together
  inverse = operators.invert_potential(functions, factors, reference.tangent);
}

void ElectricSystem::exchange(Archive &archive, const std::string &key)
{
  if (reference.exchange(archive, key, 1))
    factorise();
}

VariableProblem::Solution ElectricSystem::solve_with_variable_media(const Vector &load, const Vector &field,
                                                                    const Conditions &conditions)
{
  const PointSampler &points = discretisation.variable.points;
  const Vector start = points.sample(PointSampler::value, field);
  const auto solve_reference = [&](const Vector &extra_flux, bool is_driven) -> VariableProblem::Solution
  {
    const Vector own = functions.gradients.transpose_times(
        points.test(PointSampler::value, is_driven ? extra_flux + reference.tangent * start : extra_flux));
    const Vector x = inverse->solve(is_driven ? load + own : own);
    return {x, points.sample(PointSampler::value, (is_driven ? field : Vector()) - functions.gradients * x)};
  };
  const auto law_at = [&](const Vector &samples, bool with_slopes) {
    return law({conditions.temperature_rise, samples, conditions.flux_density}, with_slopes);
  };
  const auto refactorise = [&] { factorise(); };
  const bool is_direct = discretisation.solver.iterative() == nullptr;
  VariableProblem problem{solve_reference, law_at, refactorise, reference, points, discretisation.input.nonlinear,
                          is_direct};
  return solve_variable(problem, conditions.electric_field, "electric step");
}

void ElectricSystem::correct(const Vector &flux, const Vector &nodal_source, const Vector &mode_currents,
                             Conditions &conditions, Fields &fields)
{
  Vector load = functions.gradients.transpose_times(flux) + functions.values.transpose_times(nodal_source);
  for (std::size_t mode = 0; mode < modes.size(); ++mode)
    load.add(mode_currents[mode], modes[mode]);

  const VariableProblem::Solution solution = discretisation.variable.exists
                                                 ? solve_with_variable_media(load, fields.field, conditions)
                                                 : VariableProblem::Solution{inverse->solve(load)};
  conditions.electric_field = solution.samples;
  fields.potential.add(1, functions.values * solution.unknowns);
  fields.field.add(-1, functions.gradients * solution.unknowns);
  for (std::size_t mode = 0; mode < modes.size(); ++mode)
    fields.mode_voltages[mode] += dot(modes[mode], solution.unknowns);
}
} // namespace heaviside
