#include "spaces/cell_field.h"

#include <heaviside/base/parallel.h>

namespace heaviside
{
namespace
{
/// On the unit cube, where a third of the functions points along each axis.
ComplexPoint combine(const std::vector<Complex> &coefficients, const std::vector<double> &shapes)
{
  const std::size_t per_direction = shapes.size() / 3;
  ComplexPoint sum{};
  for (std::size_t d = 0; d < 3; ++d)
    for (std::size_t i = d * per_direction; i < (d + 1) * per_direction; ++i)
      sum[d] += coefficients[i] * shapes[i];
  return sum;
}
} // namespace

Complex LocalValues::operator[](int index) const
{
  if (columns == nullptr)
    return values[index];
  std::array<double, 2> sums{};
  for (std::size_t part = 0; part < values.parts().size(); ++part)
    for (std::size_t column = 0; column < values.parts()[part].size(); ++column)
      if (const double factor = values.parts()[part][column]; factor != 0)
        sums[part] += factor * (*columns)[column][index];
  return {sums[0], sums[1]};
}

Complex nodal_value(const Space &space, int cell, const LocalValues &with_ghosts, const Element::Values &shapes)
{
  Complex sum = 0;
  for (int node = 0; node < space.element.n_nodes(); ++node)
    sum += with_ghosts[space.nodes(cell, node)] * shapes.nodes[node];
  return sum;
}

CellField::CellField(const Space &space, int cell, const LocalValues &with_ghosts)
  : line_integrals(space.element.n_edges())
{
  for (int edge = 0; edge < space.element.n_edges(); ++edge)
    line_integrals[edge] = space.sign(cell, edge) * with_ghosts[space.edges(cell, edge)];
  for (const auto &rim : space.element.face_edges())
    fluxes.push_back(line_integrals[rim[0]] + line_integrals[rim[1]] - line_integrals[rim[2]] - line_integrals[rim[3]]);
}

ComplexPoint CellField::value(const Element::Values &shapes, const Tensor &jacobian) const
{
  const ComplexPoint reference = combine(line_integrals, shapes.edges);
  const Tensor back = inverse(jacobian);
  ComplexPoint result{};
  for (int i = 0; i < 3; ++i)
    for (int d = 0; d < 3; ++d)
      result[i] += back[d][i] * reference[d];
  return result;
}

ComplexPoint CellField::curl(const Element::Values &shapes, const Tensor &jacobian) const
{
  const ComplexPoint reference = combine(fluxes, shapes.faces);
  const double volume = determinant(jacobian);
  ComplexPoint result{};
  for (int i = 0; i < 3; ++i)
    for (int d = 0; d < 3; ++d)
      result[i] += jacobian[i][d] / volume * reference[d];
  return result;
}
double l2_norm(const Space &space, const Vector &field, Integrand integrand)
{
  const LocalValues with_ghosts{space.edges.map.with_ghosts(field)};
  double sum = 0;
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
  {
    const CellField local(space, cell, with_ghosts);
    for (int q = 0; q < space.quadrature.size(); ++q)
    {
      const Tensor jacobian = space.mesh.map(cell, space.quadrature.points[q]).jacobian;
      const Element::Values &shapes = space.shapes(q);
      for (const Complex component :
           integrand == Integrand::mass ? local.value(shapes, jacobian) : local.curl(shapes, jacobian))
        sum += std::norm(component) * determinant(jacobian) * space.quadrature.weights[q];
    }
  }
  return std::sqrt(parallel::sum(sum));
}
} // namespace heaviside
