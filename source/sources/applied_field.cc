#include "sources/applied_field.h"

#include "problem/applied_potential.h"
#include "spaces/faces.h"

namespace heaviside
{
namespace
{
/// The line integrals of A₀ along the edges, which may be curved. They are 0 on shields, and beyond an open wall.
Vector interpolate_potential(const Space &space, const AppliedPotential &potential, const std::vector<bool> &is_shield)
{
  const CoarseMesh &coarse = space.mesh.coarse();
  std::vector<bool> has_potential(coarse.n_entities, false);
  for (int cell = 0; cell < static_cast<int>(coarse.cells.size()); ++cell)
    for (const int entity : coarse.cells[cell].entities)
      has_potential[entity] = has_potential[entity] || (!coarse.is_exterior(cell) && !is_shield[entity]);

  const GaussRule rule(coarse.geometry_order());
  Vector::Part values(space.edges.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    for (int local = 0; local < space.edges.count(cell); ++local)
    {
      if (!has_potential[space.edges.entities[space.edges(cell, local)]])
        continue;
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
    h[3 * point + direction] = space.mesh.is_exterior(points.cell_of(point)) ? 0 : 1 / constants::vacuum_permeability;
  return points.test(PointSampler::curl, Vector(std::move(h)));
}

/// The part of `wall_current` that lies on the outer faces of surface admittances, ∮ H₀·(n × w). There the admittance
/// carries the whole H.
Vector current_on_admittances(const Discretisation &discretisation, int direction)
{
  const Space &space = discretisation.space;
  const CoarseMesh &coarse = space.mesh.coarse();
  const auto counts = [&](int face)
  { return coarse.face_at(face).is_outer() && discretisation.media.conducts_in_face(coarse.face_index[face]); };
  Vector::Part load(space.edges.map.n_local(), 0.);
  for (int cell = 0; cell < space.mesh.n_cells() && !discretisation.media.admittances.empty(); ++cell)
    for (const FacePoint &point : face_points(space, cell, counts))
    {
      const std::vector<Point> w = turned_functions(space, cell, point);
      for (int edge = 0; edge < space.edges.count(cell); ++edge)
        load[space.edges(cell, edge)] +=
            space.sign(cell, edge) * point.area * w[edge][direction] / constants::vacuum_permeability;
    }
  return Vector(space.edges.map.summed(std::move(load)));
}

/// Kν a₀ in the exterior cells. As a load it takes a₀ out of their equations, so that they hold the model's own field
/// alone, which vanishes at infinity.
Vector exterior_share(const Space &space, const Vector &potential)
{
  if (!space.mesh.coarse().open_space)
    return {};
  Coefficient reluctivity;
  for (int cell = 0; cell < space.mesh.n_cells(); ++cell)
    reluctivity.insert(reluctivity.end(), space.n_points,
                       space.mesh.is_exterior(cell) ? 1 / constants::vacuum_permeability : 0);
  return edge_matrix(space, {Integrand::curl_curl, reluctivity}) * potential;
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
    const std::vector<bool> is_shield =
        find_shields(discretisation.input, discretisation.space.mesh.coarse(), discretisation.boundaries);
    for (int d = 0; d < 3; ++d)
      if (const Drive &drive = field.flux_density[d]; drive.depends_on_time() || drive(0) != 0)
      {
        const Vector potential = interpolate_potential(discretisation.space, potentials[d], is_shield);
        components.push_back({&drive, potential,
                              wall_current(discretisation.space, d) - current_on_admittances(discretisation, d) +
                                  exterior_share(discretisation.space, potential)});
      }
  }
  return components;
}
} // namespace heaviside
