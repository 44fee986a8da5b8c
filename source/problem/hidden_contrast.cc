#include "problem/hidden_contrast.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <cmath>

namespace heaviside
{
namespace
{
/// The largest ratio of σ within one coarse cell, in powers of ten. Below it, rounding leaves the weaker material nine
/// digits.
constexpr int largest_contrast = 6;
/// The number of points, in all cells together, at which the materials are sampled besides the quadrature points.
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

/// Where within one cell σ, ε and ν are least and largest.
class CellSurvey
{
public:
  using Values = std::array<double, 3>;

  CellSurvey(const Media &media, const Mesh &mesh, int cell)
    : media(media)
    , mesh(mesh)
    , cell(cell)
  {
  }

  Values at(const Point &reference) const
  {
    const Media::Properties own = media.at(cell, {mesh.map(cell, reference).position, media.initial_temperature});
    return {own.conductivity, own.permittivity, own.reluctivity};
  }

  void add(const Point &reference, const Values &values)
  {
    for (int property = 0; property < 3; ++property)
    {
      least[property] = std::min(least[property], {values[property], reference});
      largest[property] = std::max(largest[property], {values[property], reference});
    }
  }

  std::array<double, 2> range_of_conductivity() const { return {least[0].first, largest[0].first}; }

  /// The name of a property that varies tenfold, or that jumps by a half; null if there is none.
  const char *find_unresolved() const
  {
    for (int property = 0; property < 3; ++property)
    {
      Sample low = least[property];
      Sample high = largest[property];
      // Halving the way between them leaves nothing of a smooth change, and all of a jump.
      for (int halving = 0; halving < 20 && high.first > 1.5 * low.first && high.first <= 10 * low.first; ++halving)
      {
        const Point middle = 0.5 * (low.second + high.second);
        const double value = at(middle)[property];
        (value * value > low.first * high.first ? high : low) = {value, middle};
      }
      if (high.first > 1.5 * low.first)
        return std::array{"conductivity", "permittivity", "permeability"}[property];
    }
    return nullptr;
  }

private:
  using Sample = std::pair<double, Point>;

  const Media &media;
  const Mesh &mesh;
  int cell;
  std::array<Sample, 3> least = {{{HUGE_VAL, {}}, {HUGE_VAL, {}}, {HUGE_VAL, {}}}};
  std::array<Sample, 3> largest{};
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
  std::string finding;
  const auto describe = [&](int material, const std::string &what)
  { return input.materials[material].location.text() + ": material '" + input.materials[material].name + "' " + what; };
  const auto points_a_cell = static_cast<int>(n_extra_points / parallel::sum(1. * mesh.n_cells()));
  for (int cell = 0; cell < mesh.n_cells(); ++cell)
  {
    if (mesh.is_exterior(cell))
      continue;
    CellSurvey survey(media, mesh, cell);
    for (int q = 0, point = cell * space.n_points; q < space.n_points; ++q, ++point)
      survey.add(space.quadrature(cell).points[q],
                 {media.conductivity[point], media.permittivity[point], media.reluctivity[point]});
    // An additive recurrence of low discrepancy, which leaves no thin sheet out.
    for (int index = 0; index < points_a_cell; ++index)
    {
      const auto coordinate = [&](double step) { return std::fmod(0.5 + step * index, 1.); };
      const Point in_cube = {coordinate(0.8191725134), coordinate(0.6710436067), coordinate(0.5497004779)};
      const Point reference = mesh.reference_cell(cell).from_cube(in_cube).position;
      survey.add(reference, survey.at(reference));
    }
    for (const double conductivity : survey.range_of_conductivity())
      ranges.add(cell, conductivity);
    if (const char *property = finding.empty() ? survey.find_unresolved() : nullptr)
      finding = describe(media.material_of(cell),
                         std::string("has a ") + property + " that jumps or varies tenfold within the cell at " +
                             to_text(mesh.centre(cell)) +
                             " m, which the mesh cannot follow; give each part a region of its own, or refine the mesh "
                             "until the faces of cells lie on the jump");
  }

  finding = parallel::first_message(finding);
  if (const std::optional<int> cell = ranges.find_contrast())
    finding =
        describe(media.material_of_coarse_cell[*cell],
                 "is both conductor and insulator within the input's cell at " +
                     to_text(mesh.coarse().cells[*cell].map.centre()) +
                     " m, so the mesh may miss the conductor's shape and potential; give the conductor a region of its "
                     "own, or put the faces of the input's cells or of 'Global refinements' on its surface");
  if (!finding.empty())
    log_warning(finding);
}
} // namespace heaviside
