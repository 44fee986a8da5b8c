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

Complex Term::admittance(Complex s) const
{
  Complex sum = 0;
  for (const Wall::Pole &pole : poles)
    sum += pole.weight / (1. + s * pole.time_constant);
  return sum;
}

Complex Term::factor(const MassFactors &factors, Step step) const
{
  if (!acts_in(step))
    return 0;
  // In both steps and in every gauge, c2 / c1 is the factor of one more time derivative.
  if (!poles.empty() && factors.c1 != 0.)
    return factors.c1 * admittance(factors.c2 / factors.c1);
  return choose(factors.c1, factors.c2);
}

Term &Terms::add(Term::Order order, const std::string &name, const Space &space, const AssemblyTerm &integral)
{
  const LazyMatrix matrix([&space, integral] { return edge_matrix(space, integral); });
  list.push_back({order, matrix, {{name, matrix}}, [integral](const VariableMedia::Properties &) { return integral; }});
  return list.back();
}

Vector Terms::current(const Vector &field, const Vector &rate, Step step) const
{
  Vector sum;
  for (const Term &term : list)
    if (const Vector &own = term.choose(field, rate); !own.is_zero() && term.poles.empty() && term.acts_in(step))
      sum = term.matrix() * own + sum;
  return sum;
}

Vector Terms::times(const MassFactors &factors, const Vector &field, Step step) const
{
  Vector sum;
  for (const Term &term : list)
    if (const Complex factor = term.factor(factors, step); factor != 0.)
      sum = factor * (term.matrix() * field) + sum;
  return sum;
}

double Terms::square(Term::Order order, const Vector &field, Step step) const
{
  return inner_product(field, times(order == Term::conduction ? MassFactors{1, 0} : MassFactors{0, 1}, field, step));
}

std::vector<AssemblyTerm> Terms::integrals(const MassFactors &factors, const VariableMedia::Properties &variable,
                                           const SparseMatrix &test, const SparseMatrix &trial, Step step) const
{
  std::vector<AssemblyTerm> sum;
  for (int part = 0; part < (is_complex(factors) ? 2 : 1); ++part)
  {
    // The terms in the volume add their coefficients up, so that each cell is integrated once.
    const std::size_t volume = sum.size();
    sum.push_back({Integrand::mass});
    for (const Term &term : list)
    {
      const double factor = part == 0 ? term.factor(factors, step).real() : term.factor(factors, step).imag();
      AssemblyTerm own = term.integral(variable);
      Coefficient &coefficient = sum[volume].coefficient;
      coefficient.resize(own.coefficient.size(), 0.);
      if (own.cell_matrix && factor != 0)
        sum.push_back(scaled(factor, std::move(own)));
      else if (factor != 0)
        for (std::size_t point = 0; point < coefficient.size(); ++point)
          coefficient[point] += factor * own.coefficient[point];
    }
    for (std::size_t index = volume; index < sum.size(); ++index)
      std::tie(sum[index].test, sum[index].trial, sum[index].is_imaginary) = std::tuple(&test, &trial, part == 1);
  }
  return sum;
}
} // namespace heaviside
