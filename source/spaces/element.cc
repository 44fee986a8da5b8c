#include "spaces/element.h"

namespace heaviside
{
Element::Element(Shape shape, int degree, int n_points_1d)
  : degree(degree)
  , quadrature(n_points_1d, shape)
{
}

Tensor Element::mapped_axes(Kind kind, const Tensor &jacobian)
{
  if (kind == Kind::edge)
    return inverse(jacobian);
  const double volume = determinant(jacobian);
  Tensor axes{};
  for (int d = 0; d < 3; ++d)
    axes[d] = {jacobian[0][d] / volume, jacobian[1][d] / volume, jacobian[2][d] / volume};
  return axes;
}

void Element::tabulate(std::vector<Values> at_quadrature)
{
  values_at_quadrature = std::move(at_quadrature);
  for (const auto &[kind, member] : {std::pair(Kind::edge, &Values::edges), {Kind::flux, &Values::fluxes}})
    for (std::size_t row = 0; row < (values_at_quadrature[0].*member).size(); ++row)
      for (const Values &values : values_at_quadrature)
        tables[static_cast<int>(kind)].push_back((values.*member)[row]);
}
} // namespace heaviside
