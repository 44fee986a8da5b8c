#include "problem/hidden_contrast.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
namespace
{
/// In powers of ten. Below it, rounding leaves the weaker material nine digits.
constexpr int largest_contrast = 6;
/// Between the quadrature points of all cells, so many more points are looked at.
constexpr int n_extra_points = 30000;

/// The least and the largest power of ten of σ in each coarse cell. An insulator's is far below any conductor's.
class Ranges
{
public:
  explicit Ranges(const Space &space)
    : mesh(space.mesh)
    , highest(mesh.coarse().cells.size(), -none)
    , minus_lowest(highest)
  {
  }

  void add(int cell, double conductivity)
  {
    const int power = conductivity > 0 ? static_cast<int>(std::floor(std::log10(conductivity))) : -none / 2;
    const int coarse = mesh.cells()[cell].coarse;
    highest[coarse] = std::max(highest[coarse], power);
    minus_lowest[coarse] = std::max(minus_lowest[coarse], -power);
  }

  /// The first coarse cell whose range, over all ranks, is too wide.
  std::optional<int> find_contrast() const
  {
    const std::vector<int> up = parallel::maximum(highest);
    const std::vector<int> down = parallel::maximum(minus_lowest);
    for (std::size_t cell = 0; cell < up.size(); ++cell)
      if (up[cell] + down[cell] > largest_contrast)
        return static_cast<int>(cell);
    return std::nullopt;
  }

private:
  static constexpr int none = 2000;

  const Mesh &mesh;
  std::vector<int> highest;
  std::vector<int> minus_lowest;
};
} // namespace

bool refinement_shows_contrast(const Media &media, const Space &space)
{
  Ranges ranges(space);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
  {
    const auto first = media.conductivity.begin() + static_cast<std::ptrdiff_t>(cell) * space.n_points;
    ranges.add(cell, *std::max_element(first, first + space.n_points));
  }
  return ranges.find_contrast().has_value();
}

void warn_of_hidden_contrast(const ProblemInput &input, const Media &media, const Space &space)
{
  const Mesh &mesh = space.mesh;
  Ranges ranges(space);
  for (std::size_t point = 0; point < media.conductivity.size(); ++point)
    if (point % space.n_points == 0 || media.conductivity[point] != media.conductivity[point - 1])
      ranges.add(static_cast<int>(point / space.n_points), media.conductivity[point]);

  // An additive recurrence of low discrepancy, which leaves no thin sheet out.
  const auto points_a_cell = static_cast<int>(n_extra_points / parallel::sum(1. * mesh.n_cells()));
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
    for (int index = 0; index < points_a_cell; ++index)
    {
      const auto coordinate = [&](double step) { return std::fmod(0.5 + step * index, 1.); };
      const Point in_cube = {coordinate(0.8191725134), coordinate(0.6710436067), coordinate(0.5497004779)};
      const Point position = mesh.map(cell, mesh.reference_cell(cell).from_cube(in_cube).position).position;
      ranges.add(cell, media.at(cell, {position, media.initial_temperature}).conductivity);
    }

  if (const std::optional<int> cell = ranges.find_contrast())
  {
    const RegionInput<Material> &material = input.materials[media.material_of_coarse_cell[*cell]];
    log_warning(material.location.text() + ": material '" + material.name +
                "' is both conductor and insulator within the cell at " +
                to_text(mesh.coarse().cells[*cell].map.centre()) +
                " m, so the mesh misses the conductor's shape, and may miss its potential; give the conductor a "
                "region of its own, or put the faces of cells on its surface");
  }
}
} // namespace heaviside
