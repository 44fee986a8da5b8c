#include "heat/wall_heating.h"

#include "spaces/faces.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <numeric>

namespace heaviside
{
namespace
{
/// xᴴ matrix x for the part x of a field that lies in one cell.
double square_in_cell(const Space &space, int cell, const std::vector<double> &matrix, const Vector &with_ghosts)
{
  const int n = space.edges.count(cell);
  std::vector<Complex> x(n);
  for (int edge = 0; edge < n; ++edge)
    x[edge] = space.sign(cell, edge) * with_ghosts[space.edges(cell, edge)];
  double sum = 0;
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      sum += matrix[i * n + j] * (std::conj(x[i]) * x[j]).real();
  return sum;
}
} // namespace

WallHeating::WallHeating(const Discretisation &discretisation)
  : discretisation(discretisation)
{
  const Media &media = discretisation.media;
  const CoarseMesh &coarse = discretisation.space.mesh.coarse();
  const auto is_heated = [&](int cell) { return cell >= 0 && media.is_heated[media.material_of_coarse_cell[cell]]; };
  int term = discretisation.terms.first_of_walls;
  for (const Media::Admittance &admittance : media.admittances)
  {
    std::array<std::vector<int>, 3> by_heated_sides;
    for (const int face : admittance.faces)
      by_heated_sides[(is_heated(coarse.faces[face].first_cell) ? 1 : 0) +
                      (is_heated(coarse.faces[face].second_cell) ? 1 : 0)]
          .push_back(face);
    const WallInput &wall = admittance.wall;
    if (!wall.is_absorbing() && !by_heated_sides[0].empty())
      log_warning(wall.boundary.location.text() + ": " + wall.description +
                  " touches no material with thermal data at " + to_text(coarse.faces[by_heated_sides[0][0]].centre) +
                  " m, so its loss there heats nothing");
    for (int n_sides = 1; n_sides <= 2 && !wall.is_absorbing(); ++n_sides)
      if (!by_heated_sides[n_sides].empty())
      {
        const std::vector<bool> is_chosen = coarse.marked(by_heated_sides[n_sides]);
        walls.emplace_back(term, face_integral(
                                     discretisation.space,
                                     [&](int cell, int face) { return is_chosen[face] && is_heated(cell); },
                                     [&](int cell, const Point &position)
                                     { return media.conductance(admittance, cell, position) / n_sides; }));
      }
    ++term;
  }
}

Vector WallHeating::loss_density(const LossyFields &fields_of) const
{
  if (walls.empty())
    return {};
  const Space &space = discretisation.space;
  const PointSampler &points = discretisation.variable.points;
  Vector::Part density(points.n_points(), 0.);
  for (const auto &[term, integral] : walls)
    for (const auto &[weight, field] : fields_of(term))
    {
      const Vector with_ghosts = space.edges.map.with_ghosts(field);
      for (int first = 0; first < points.n_points(); first += space.n_points)
        if (const int cell = points.cell_of(first); !vanishes(space, integral.coefficient, cell))
        {
          const double volume = std::accumulate(&points.volumes[first], &points.volumes[first] + space.n_points, 0.);
          const double loss = weight * square_in_cell(space, cell, integral.cell_matrix(cell), with_ghosts);
          for (int point = first; point < first + space.n_points; ++point)
            density[point] += loss / volume;
        }
    }
  return Vector(std::move(density));
}
} // namespace heaviside
