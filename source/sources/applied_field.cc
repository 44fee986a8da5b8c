#include "sources/applied_field.h"

#include "problem/applied_potential.h"

namespace heaviside
{
namespace
{
/// The line integrals of A₀ along the edges, which may be curved.
Vector interpolate_potential(const Space &space, const AppliedPotential &potential)
{
  const GaussRule rule(space.mesh.coarse().geometry_order());
  Vector::Part values(space.edges.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int local = 0; local < space.edges.count(cell); ++local)
    {
      const Element &element = space.element(cell);
      const Point &from = element.node_points[element.edge_ends[local][0]];
      const Point way = element.node_points[element.edge_ends[local][1]] - from;
      double integral = 0;
      for (std::size_t q = 0; q < rule.points.size(); ++q)
      {
        const auto [x, jacobian] = space.mesh.map(cell, from + rule.points[q] * way);
        integral += rule.weights[q] * dot(potential(x), times(jacobian, way));
      }
      values[space.edges(cell, local)] = space.sign(cell, local) * integral;
    }
  values.resize(space.edges.map.n_owned());
  return space.edges.conform(Vector(std::move(values)));
}

/// ∫ H₀·curl w for each edge function w, where H₀ belongs to one tesla in the vacuum along this direction.
Vector wall_current(const Space &space, int direction)
{
  const PointSampler points(space);
  Vector::Part h(3 * points.n_points(), 0.);
  for (int point = 0; point < points.n_points(); ++point)
    h[3 * point + direction] = 1 / constants::vacuum_permeability;
  return points.test(PointSampler::curl, Vector(std::move(h)));
}
} // namespace

std::vector<AppliedComponent> applied_fields(const Discretisation &discretisation)
{
  std::vector<AppliedComponent> components;
  for (const Source::AppliedField &field : discretisation.input.applied_fields)
  {
    const std::array<AppliedPotential, 3> potentials =
        applied_potentials(field, discretisation.input, discretisation.space.mesh.coarse(), discretisation.media,
                           discretisation.boundaries);
    for (int d = 0; d < 3; ++d)
      if (const Drive &drive = field.flux_density[d]; drive.depends_on_time() || drive(0) != 0)
        components.push_back({&drive, interpolate_potential(discretisation.space, potentials[d]),
                              wall_current(discretisation.space, d)});
  }
  return components;
}
} // namespace heaviside
