#include "physics/applied_field.h"

#include <numeric>

namespace heaviside
{
namespace
{
/// The line integrals of A₀ along the edges, which may be curved.
Vector interpolate_potential(const Space &space, const Point &flux_density, const Point &centre)
{
  const Quadrature rule(2);
  Vector::Part values(space.edges.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int local = 0; local < space.element.n_edges(); ++local)
    {
      const Element::Edge &edge = space.element.edges()[local];
      const int d = edge.direction;
      const Point from = space.element.node_point(edge.nodes[0]);
      const double extent = space.element.node_point(edge.nodes[1])[d] - from[d];
      double integral = 0;
      for (std::size_t q = 0; q < rule.points_1d.size(); ++q)
      {
        Point reference = from;
        reference[d] += extent * rule.points_1d[q];
        const auto [x, jacobian] = space.mesh.map(cell, reference);
        const Point twice = cross(flux_density, {x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]});
        integral += rule.weights_1d[q] * extent * dot(twice, {jacobian[0][d], jacobian[1][d], jacobian[2][d]}) / 2;
      }
      values[space.edges(cell, local)] = space.sign(cell, local) * integral;
    }
  values.resize(space.edges.map.n_owned());
  return space.edges.conform(Vector(std::move(values)));
}

Vector wall_current(const Space &space, int direction)
{
  std::vector<int> cells(space.mesh.n_cells());
  std::iota(cells.begin(), cells.end(), 0);
  const PointSampler points(space, cells);
  Vector::Part h(3 * points.n_points(), 0.);
  for (int point = 0; point < points.n_points(); ++point)
    h[3 * point + direction] = 1 / constants::vacuum_permeability;
  return points.test(PointSampler::curl, Vector(std::move(h)));
}
} // namespace

std::vector<Operators::Applied> applied_fields(const Discretisation &discretisation)
{
  std::vector<Operators::Applied> components;
  for (const Source::AppliedField &field : discretisation.input.applied_fields)
    for (int d = 0; d < 3; ++d)
      if (const Drive &drive = field.flux_density[d]; drive.depends_on_time() || drive(0) != 0)
      {
        Point unit{};
        unit[d] = 1;
        components.push_back({&drive, interpolate_potential(discretisation.space, unit, field.centre),
                              wall_current(discretisation.space, d)});
      }
  return components;
}
} // namespace heaviside
