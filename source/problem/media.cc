#include "problem/media.h"

#include "parameters/blame.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace heaviside
{
Media::Media(const ProblemInput &input, const Space &space)
  : input(input)
  , space(space)
  , material_of_coarse_cell(space.mesh.coarse().cells.size(), -1)
{
  assign_materials();
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (const Point &point : space.quadrature.points)
    {
      const Properties properties = at(cell, space.mesh.map(cell, point).position);
      conductivity.push_back(properties.conductivity);
      permittivity.push_back(properties.permittivity);
      reluctivity.push_back(properties.reluctivity);
    }
  rank_cells();
}

void Media::assign_materials()
{
  const CoarseMesh &coarse = space.mesh.coarse();
  for (int material = 0; material < static_cast<int>(input.materials.size()); ++material)
    for (const int cell : coarse.cells_of(input.materials[material].regions))
      if (const int other = std::exchange(material_of_coarse_cell[cell], material); other >= 0)
        throw InputError(input.materials[material].regions.location,
                         "region '" + coarse.region_name(cell) + "' has two materials, '" +
                             input.materials[other].name + "' and '" + input.materials[material].name + "'; keep one");
  for (int cell = 0; cell < static_cast<int>(coarse.cells.size()); ++cell)
    if (material_of_coarse_cell[cell] < 0)
      throw InputError(input.materials_location,
                       "region '" + coarse.region_name(cell) +
                           "' has no material; add it to the 'Regions' of one under 'Materials'");
}

Media::Properties Media::at(int cell, const Point &position) const
{
  const RegionInput<Material> &material = input.materials[material_of(cell)];
  const auto checked = [&](double value, const char *property, bool may_vanish)
  {
    if (!std::isfinite(value) || value < 0 || (value == 0 && !may_vanish))
      throw InputError(material.location, "material '" + material.name + "' has the " + property + " " +
                                              to_text(value) + " at " + to_text(position) + " m; it must be " +
                                              (may_vanish ? "zero or positive" : "positive"));
    return value;
  };
  const MaterialPoint point{position};
  return blaming(*material.model,
                 [&]() -> Properties
                 {
                   return {checked(material.model->conductivity(point), "conductivity", true),
                           constants::vacuum_permittivity *
                               checked(material.model->relative_permittivity(point), "relative permittivity", false),
                           1 / (constants::vacuum_permeability *
                                checked(material.model->relative_permeability(point), "relative permeability", false))};
                 });
}

void Media::rank_cells()
{
  // A strength is a power of 100, counted so that every conductor's is above `conducting`.
  constexpr int conducting = 1000;
  std::vector<int> strengths(material_of_coarse_cell.size(), -conducting);
  std::vector<int> conducting_materials(input.materials.size(), 0);
  for (std::size_t point = 0; point < conductivity.size(); ++point)
  {
    const int cell = static_cast<int>(point / space.quadrature.size());
    const bool is_conductor = conductivity[point] > 0;
    const double value = is_conductor ? conductivity[point] : 3 * permittivity[point] / constants::vacuum_permittivity;
    int &strength = strengths[space.mesh.cells()[cell].coarse];
    strength =
        std::max(strength, static_cast<int>(std::floor(std::log10(value) / 2)) + (is_conductor ? 2 * conducting : 0));
    conducting_materials[material_of(cell)] |= is_conductor ? 1 : 0;
  }
  strengths = parallel::maximum(std::move(strengths));
  conducting_materials = parallel::maximum(std::move(conducting_materials));
  conducts.assign(conducting_materials.begin(), conducting_materials.end());

  const std::set<int, std::greater<>> distinct(strengths.begin(), strengths.end());
  const auto level_of = [&](int strength)
  { return static_cast<int>(std::distance(distinct.begin(), distinct.lower_bound(strength))); };
  std::transform(strengths.begin(), strengths.end(), std::back_inserter(levels), level_of);
  n_conducting_levels = level_of(conducting);
}
} // namespace heaviside
