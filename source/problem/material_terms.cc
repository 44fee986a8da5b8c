#include "problem/terms.h"

namespace heaviside
{
Terms material_terms(const ProblemInput &input, const Space &space, const Media &media, const VariableMedia &variable)
{
  // The matrix of one material's cells, or of all, without the variable ones.
  const auto matrix = [&](Integrand integrand, const Coefficient &coefficient, int material = -1)
  {
    return LazyMatrix(
        [&, integrand, material]
        {
          Coefficient own = variable.with(coefficient, {});
          for (std::size_t point = 0; material >= 0 && point < own.size(); ++point)
            if (media.material_of(static_cast<int>(point / space.n_points)) != material)
              own[point] = 0;
          return edge_matrix(space, {integrand, std::move(own)});
        });
  };
  using Properties = VariableMedia::Properties;
  const auto term = [&](Term::Order order, const Coefficient &initial, Vector Properties::*property)
  {
    const LazyMatrix mass = matrix(Integrand::mass, initial);
    return Term{order, mass, {}, [&, property](const Properties &properties) {
                  return AssemblyTerm{Integrand::mass, variable.updated(initial, properties.*property)};
                }};
  };

  Term conduction = term(Term::conduction, media.conductivity, &Properties::conductivity);
  for (int material = 0; material < static_cast<int>(input.materials.size()); ++material)
    if (media.conducts[material])
      conduction.shares.push_back(
          {input.materials[material].name, matrix(Integrand::mass, media.conductivity, material), material});
  if (conduction.shares.size() == 1)
    conduction.shares[0].matrix = conduction.matrix;

  Term displacement = term(Term::displacement, media.permittivity, &Properties::permittivity);
  displacement.shares = {{"", displacement.matrix}};
  return {{conduction, displacement}, 2, matrix(Integrand::curl_curl, media.reluctivity)};
}
} // namespace heaviside
