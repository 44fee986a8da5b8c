#include "problem/terms.h"

namespace heaviside
{
namespace
{
AssemblyTerm scaled(double factor, AssemblyTerm integral)
{
  integral.cell_matrix = [factor, unscaled = std::move(integral.cell_matrix)](int cell)
  {
    std::vector<double> matrix = unscaled(cell);
    for (double &entry : matrix)
      entry *= factor;
    return matrix;
  };
  return integral;
}
} // namespace

SparseMatrix edge_matrix(const Space &space, AssemblyTerm integral)
{
  if (space.has_cell_operator() && !integral.cell_matrix)
    return space.cell_operator(functions_of(integral.integrand), integral.coefficient, integral.directions);
  const SparseMatrix all_edges = identity_basis(space);
  integral.test = integral.trial = &all_edges;
  return assemble(space, {std::move(integral)});
}

void Terms::add(Term::Order order, const std::string &name, const Space &space, const AssemblyTerm &integral)
{
  const LazyMatrix matrix([&space, integral] { return edge_matrix(space, integral); });
  list.push_back({order, matrix, {{name, matrix}}, [integral](const VariableMedia::Properties &) { return integral; }});
}

Vector Terms::current(const Vector &field, const Vector &rate) const
{
  Vector sum;
  for (const Term &term : list)
    if (const Vector &own = term.choose(field, rate); !own.is_zero())
      sum = term.matrix() * own + sum;
  return sum;
}

Vector Terms::times(const MassFactors &factors, const Vector &field) const
{
  Vector sum;
  for (const Term &term : list)
    if (term.factor(factors) != 0.)
      sum = term.factor(factors) * (term.matrix() * field) + sum;
  return sum;
}

double Terms::square(Term::Order order, const Vector &field) const
{
  return inner_product(field, order == Term::conduction ? current(field, {}) : current({}, field));
}

std::vector<AssemblyTerm> Terms::integrals(const MassFactors &factors, const VariableMedia::Properties &variable,
                                           const SparseMatrix &test, const SparseMatrix &trial) const
{
  std::vector<AssemblyTerm> sum;
  for (int part = 0; part < (is_complex(factors) ? 2 : 1); ++part)
  {
    // The terms in the volume add their coefficients up, so that each cell is integrated once.
    const std::size_t volume = sum.size();
    sum.push_back({Integrand::mass});
    for (const Term &term : list)
    {
      const double factor = part == 0 ? term.factor(factors).real() : term.factor(factors).imag();
      AssemblyTerm own = term.integral(variable);
      Coefficient &coefficient = sum[volume].coefficient;
      coefficient.resize(own.coefficient.size(), 0.);
      if (own.cell_matrix)
        sum.push_back(scaled(factor, std::move(own)));
      else
        for (std::size_t point = 0; point < coefficient.size(); ++point)
          coefficient[point] += factor * own.coefficient[point];
    }
    for (std::size_t index = volume; index < sum.size(); ++index)
      std::tie(sum[index].test, sum[index].trial, sum[index].is_imaginary) = std::tuple(&test, &trial, part == 1);
  }
  return sum;
}
} // namespace heaviside
