#include "problem/return_inductance.h"

#include "mesh/face_measures.h"

#include <algorithm>

namespace heaviside
{
namespace
{
/// Points with the share of one ampere that enters at each.
using Sources = std::vector<std::pair<Point, double>>;

void add_sources(const CoarseMesh &mesh, const std::vector<int> &faces, double current, Sources &sources)
{
  const auto n = static_cast<int>(std::clamp(std::sqrt(500. / static_cast<double>(faces.size() + 1)), 1., 8.));
  const std::vector<CoarseFacePoint> points = coarse_face_points(mesh, faces, n);
  double area = 0;
  for (const CoarseFacePoint &point : points)
    area += point.area;
  for (const CoarseFacePoint &point : points)
    sources.emplace_back(point.position, current * point.area / area);
}
} // namespace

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

std::vector<std::vector<double>> find_return_inductances(const ProblemInput &input, const CoarseMesh &mesh,
                                                         const Boundaries &boundaries)
{
  const std::size_t n = input.terminals.size();
  std::vector<Sources> sources(n);
  std::vector<int> all_faces;
  for (std::size_t terminal = 0; terminal < n; ++terminal)
    if (boundaries.returns_through_space(terminal))
    {
      const std::array<std::vector<int>, 2> contacts = return_contacts(input, mesh, boundaries, terminal);
      for (const int side : {0, 1})
      {
        add_sources(mesh, contacts[side], 1 - 2 * side, sources[terminal]);
        all_faces.insert(all_faces.end(), contacts[side].begin(), contacts[side].end());
      }
    }
  if (all_faces.empty())
    return {};

  // A constant beside |x - y| matters only to a net current from infinity. This one keeps the energy positive.
  const auto [lower, upper] = box_round_entities(mesh, closure_of(mesh, all_faces));
  const double constant = length(upper - lower);
  std::vector<std::vector<double>> inductances(n, std::vector<double>(n, 0.));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j)
    {
      double sum = 0;
      for (const auto &[x, first] : sources[i])
        for (const auto &[y, second] : sources[j])
          sum += first * second * (constant - length(x - y));
      inductances[i][j] = inductances[j][i] = constants::vacuum_permeability / (8 * constants::pi) * sum;
    }
  return inductances;
}
} // namespace heaviside
