#include "spaces/cell_field.h"

#include "spaces/point_sampler.h"

namespace heaviside
{
namespace
{
/// Σ weight × function as a vector in space. `values` are the functions in the reference cell, as `Element::Values`
/// holds them.
ComplexPoint combine(const std::vector<Complex> &weights, const std::vector<double> &values, const Tensor &axes)
{
  const std::size_t block = values.size() / 3;
  ComplexPoint result{};
  for (std::size_t d = 0; d < 3; ++d)
  {
    Complex component = 0;
    for (std::size_t i = 0, first = d * block % weights.size(); i < block; ++i)
      component += weights[first + i] * values[d * block + i];
    for (int i = 0; i < 3; ++i)
      result[i] += axes[d][i] * component;
  }
  return result;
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

Complex nodal_value(const Space &space, int cell, const LocalValues &with_ghosts, const std::vector<double> &shapes)
{
  Complex sum = 0;
  for (int node = 0; node < space.nodes.count(cell); ++node)
    sum += with_ghosts[space.nodes(cell, node)] * shapes[node];
  return sum;
}

CellField::CellField(const Space &space, int cell, const LocalValues &with_ghosts)
  : line_integrals(space.edges.count(cell))
{
  for (int edge = 0; edge < space.edges.count(cell); ++edge)
    line_integrals[edge] = space.sign(cell, edge) * with_ghosts[space.edges(cell, edge)];
  fluxes.reserve(space.element(cell).loops.size());
  for (const Element::Loop &loop : space.element(cell).loops)
  {
    Complex &flux = fluxes.emplace_back();
    for (const auto &[edge, sign] : loop)
      flux += sign * line_integrals[edge];
  }
}

ComplexPoint CellField::value(const Element::Values &shapes, const Tensor &jacobian) const
{
  return combine(line_integrals, shapes.edges, Element::mapped_axes(Element::Kind::edge, jacobian));
}

ComplexPoint CellField::curl(const Element::Values &shapes, const Tensor &jacobian) const
{
  return combine(fluxes, shapes.fluxes, Element::mapped_axes(Element::Kind::flux, jacobian));
}

double l2_norm(const Space &space, const Vector &field, Integrand integrand)
{
  const PointSampler points(space);
  const Vector samples = points.sample(integrand == Integrand::mass ? PointSampler::value : PointSampler::curl, field);
  return std::sqrt(inner_product(samples, times(Vector(points.volumes), samples)));
}
} // namespace heaviside
