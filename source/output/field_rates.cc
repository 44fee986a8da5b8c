#include "output/field_rates.h"

#include <map>

namespace heaviside
{
std::vector<FieldRates> evaluate_rates(const Space &space, const LocalValues &field_rate,
                                       const LocalValues &potential_rate, const std::vector<Cells::Place> &places)
{
  // The shape functions are cached, since cell after cell has the same quadrature points.
  std::map<std::pair<const Element *, Point>, Element::Values> known_shapes;
  std::vector<FieldRates> rates;
  for (auto place = places.begin(); place != places.end();)
  {
    const int cell = place->cell;
    if (cell < 0 || cell >= space.mesh.n_cells())
      throw std::out_of_range("rates were asked for in a cell that this rank does not have");
    const Element &element = space.element(cell);
    const CellField e(space, cell, field_rate);
    const CellField a(space, cell, potential_rate);
    for (; place != places.end() && place->cell == cell; ++place)
    {
      const Point reference = element.quadrature.cell.from_cube(place->reference).position;
      const auto [shapes, is_new] = known_shapes.try_emplace({&element, reference});
      if (is_new)
        shapes->second = element.values(reference);
      const Tensor jacobian = space.mesh.map(cell, reference).jacobian;
      rates.push_back({e.value(shapes->second, jacobian), a.curl(shapes->second, jacobian)});
    }
  }
  return rates;
}
} // namespace heaviside
