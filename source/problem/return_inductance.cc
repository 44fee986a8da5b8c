#include "problem/return_inductance.h"

#include "mesh/face_measures.h"
#include "mesh/open_space.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside
{
namespace
{
/// A point of a contact, with its area and the share of one ampere that enters there.
struct PointSource
{
  Point position;
  double area;
  double current;
};
using Sources = std::vector<PointSource>;

Sources sources_on(const CoarseMesh &mesh, const std::array<std::vector<int>, 2> &contacts)
{
  Sources sources;
  for (const int side : {0, 1})
  {
    const auto n =
        static_cast<int>(std::clamp(std::sqrt(500. / static_cast<double>(contacts[side].size() + 1)), 1., 8.));
    const std::vector<CoarseFacePoint> points = coarse_face_points(mesh, contacts[side], n);
    double area = 0;
    for (const CoarseFacePoint &point : points)
      area += point.area;
    for (const CoarseFacePoint &point : points)
      sources.push_back({point.position, point.area, (1 - 2 * side) * point.area / area});
  }
  return sources;
}

Sources with_images(Sources sources, const CoarseMesh &mesh, const ReturnPlanes &planes)
{
  for (const auto &[normal, sign] : planes.has_images ? planes.mirrors : decltype(planes.mirrors)())
    for (const auto &[x, area, current] : Sources(sources))
      sources.push_back({x - 2 * dot(normal, x - mesh.open_space->centre) * normal, area, sign * current});
  return sources;
}
} // namespace

ReturnPlanes::ReturnPlanes(const CoarseMesh &mesh, const Boundaries &boundaries)
  : sinks(mesh.faces_at_infinity())
{
  if (!mesh.open_space)
    return;
  const std::vector<bool> is_at_infinity = mesh.marked(sinks);
  const std::vector<bool> is_flux_parallel = mesh.marked(boundaries.flux_parallel());
  const std::vector<bool> is_magnetic = mesh.marked(boundaries.magnetic());
  const auto is_sink = [&](const CoarseMesh::Face &face)
  {
    return is_flux_parallel[face.entity()] ||
           boundaries.electrodes.electrode_at[face.entity()] == boundaries.electrodes.infinity;
  };
  has_images = true;
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
  {
    const CoarseMesh::Face &face = mesh.faces[index];
    if (!face.is_outer() || !mesh.is_exterior(face.first_cell) || is_at_infinity[face.entity()])
      continue;
    if (!is_sink(face) && !is_magnetic[face.entity()])
      on_other_plane = mesh.open_space->on_wall(face.centre);
    const Point normal = coarse_face_points(mesh, {index}, 1)[0].normal;
    const double sign = is_sink(face) ? -1 : 1;
    bool is_new = true;
    for (const auto &[other, other_sign] : mirrors)
    {
      const bool is_same = dot(normal, other) > 0.9999;
      is_new = is_new && !is_same;
      has_images = has_images && (is_same ? sign == other_sign : std::abs(dot(normal, other)) < 1e-4);
    }
    if (is_new)
      mirrors.emplace_back(normal, sign);
  }
  has_images = has_images && !on_other_plane;

  const double tolerance = 1e-4 * mesh.extent();
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
  {
    const CoarseMesh::Face &face = mesh.faces[index];
    const auto holds_it = [&](const auto &mirror)
    { return mirror.second < 0 && std::abs(dot(mirror.first, face.centre - mesh.open_space->centre)) < tolerance; };
    if (face.is_outer() && is_sink(face) && std::any_of(mirrors.begin(), mirrors.end(), holds_it))
      sinks.push_back(index);
  }
}

std::array<std::vector<int>, 2> return_contacts(const ProblemInput &input, const CoarseMesh &mesh,
                                                const Boundaries &boundaries, std::size_t terminal)
{
  const auto faces_of = [&](const GroupList &contact)
  {
    std::vector<int> faces = mesh.faces_of(contact);
    if (faces.empty())
      throw InputError(contact.location, "a current returns through space to this contact, but its faces are left out "
                                         "with their solid; keep air round the solid");
    return faces;
  };
  const TerminalInput &named = input.terminals[terminal];
  if (named.is_lumped())
    return {faces_of(named.boundary), faces_of(named.outlet)};
  const bool is_infinity = boundaries.ground == boundaries.electrodes.infinity;
  return {faces_of(named.boundary),
          is_infinity ? std::vector<int>() : faces_of(input.terminals[boundaries.ground].boundary)};
}

std::function<double(const Point &)> potential_in_free_space(const CoarseMesh &mesh, const ReturnPlanes &planes,
                                                             const std::array<std::vector<int>, 2> &contacts)
{
  return [sources = with_images(sources_on(mesh, contacts), mesh, planes)](const Point &position)
  {
    // The area under the root gives each source, at its own place, the potential of a disc.
    double sum = 0;
    for (const auto &[y, area, current] : sources)
      sum += current / std::sqrt(dot(position - y, position - y) + area / (4 * constants::pi));
    return sum / (4 * constants::pi);
  };
}

std::vector<std::vector<double>> find_return_inductances(const ProblemInput &input, const CoarseMesh &mesh,
                                                         const Boundaries &boundaries)
{
  const std::size_t n = input.terminals.size();
  std::vector<Sources> sources(n);
  for (std::size_t terminal = 0; terminal < n; ++terminal)
    if (boundaries.returns_through_space(terminal))
      sources[terminal] = sources_on(mesh, return_contacts(input, mesh, boundaries, terminal));
  const auto first = std::find_if(sources.begin(), sources.end(), [](const Sources &own) { return !own.empty(); });
  if (first == sources.end())
    return {};

  const ReturnPlanes planes(mesh, boundaries);
  for (int terminal = 0; planes.on_other_plane && terminal < boundaries.electrodes.n_terminals; ++terminal)
    if (boundaries.returns_through_space(terminal))
      throw InputError(input.terminals[terminal].boundary.location,
                       "the current of " + input.terminals[terminal].title() +
                           " comes from infinity, but the open wall ends on the wall at " +
                           to_text(*planes.on_other_plane) +
                           " m, which is no plane of symmetry for it; make that wall magnetic or a terminal, or set "
                           "'Analysis/Magnetic correction = false'");

  // A constant beside |x - y| matters only to a net current from infinity. This one keeps the energy positive.
  double constant = 0;
  for (const Sources &own : sources)
    for (const PointSource &source : with_images(own, mesh, planes))
      constant = std::max(constant, 2 * length(source.position - first->front().position));
  std::vector<std::vector<double>> inductances(n, std::vector<double>(n, 0.));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j)
    {
      double sum = 0;
      for (const PointSource &y : with_images(sources[j], mesh, planes))
        for (const PointSource &x : sources[i])
          sum += x.current * y.current * (constant - length(x.position - y.position));
      inductances[i][j] = inductances[j][i] = constants::vacuum_permeability / (8 * constants::pi) * sum;
    }
  return inductances;
}
} // namespace heaviside
