#include "problem/applied_potential.h"

#include <heaviside/base/log.h>

#include <Eigen/SVD>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// The gradient of a quadratic function: three entries for its offset, and six for its symmetric slope.
using Gradient = Eigen::Matrix<double, 9, 1>;
constexpr std::array<std::array<int, 2>, 6> slope_entries = {{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

/// Meshes place their nodes to about six digits.
constexpr double tolerance = 1e-5;

/// The conditions that A₀ has no component along the edges of some faces. They are solved for the gradient that must be
/// added to A₀, by least squares. Lengths are relative to the mesh's extent.
class Planes
{
public:
  Planes(const CoarseMesh &mesh, const std::vector<int> &faces, const Point &centre)
  {
    const double extent = mesh.extent();
    std::vector<std::pair<Point, Point>> edges;
    for (const int index : faces)
      for (int corner = 0; corner < mesh.faces[index].n_corners(); ++corner)
      {
        const Point &from = mesh.vertices[mesh.faces[index].vertex(corner)];
        const Point way = mesh.vertices[mesh.faces[index].vertex(corner + 1)] - from;
        edges.emplace_back(1 / extent * (from + 0.5 * way - centre), 1 / length(way) * way);
      }
    Eigen::MatrixXd gradients(edges.size(), 9);
    given.resize(gradients.rows(), 3);
    for (Eigen::Index row = 0; row < gradients.rows(); ++row)
    {
      const auto &[x, tangent] = edges[row];
      for (int d = 0; d < 3; ++d)
      {
        gradients(row, d) = tangent[d];
        given(row, d) = cross(x, tangent)[d] / 2;
      }
      for (int entry = 0; entry < 6; ++entry)
      {
        const auto [i, j] = slope_entries[entry];
        gradients(row, 3 + entry) = tangent[i] * x[j] + tangent[j] * x[i];
      }
    }
    Eigen::JacobiSVD<Eigen::MatrixXd> decomposition(gradients, Eigen::ComputeThinU | Eigen::ComputeThinV);
    corrections = -decomposition.setThreshold(tolerance).solve(given);
    remainders = given + gradients * corrections;
  }

  bool hold_as_given(const Eigen::Vector3d &field) const { return is_small(given * field, field); }
  bool can_hold(const Eigen::Vector3d &field) const { return is_small(remainders * field, field); }

  /// The gradient to add, with one column for each component of the applied field.
  Eigen::Matrix<double, 9, 3> corrections;

private:
  static bool is_small(const Eigen::VectorXd &mismatch, const Eigen::Vector3d &field)
  {
    return mismatch.lpNorm<Eigen::Infinity>() <= tolerance * field.norm();
  }

  /// The tangential A₀ on each edge for each component of the field, without the gradient and with it.
  Eigen::MatrixXd given;
  Eigen::MatrixXd remainders;
};

/// The directions that the field takes, as far as samples from picoseconds to hours tell.
std::vector<Eigen::Vector3d> directions_of(const Source::AppliedField &field)
{
  std::vector<Eigen::Vector3d> result;
  for (int sample = 0; sample < 40; ++sample)
    try
    {
      const double time = sample == 0 ? 0 : 1e-12 * std::pow(2.618, sample);
      result.emplace_back(field.flux_density[0](time), field.flux_density[1](time), field.flux_density[2](time));
    }
    catch (const InputError &)
    {
      continue; // a drive need have no value outside the run
    }
  return result;
}

/// Selects those of the outer faces that a conductor or a coil touches.
std::vector<int> faces_with_current(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                                    const std::vector<int> &faces)
{
  std::set<int> wound;
  for (const CoilInput &coil : input.coils)
    for (const int cell : mesh.cells_of(coil.regions))
      wound.insert(cell);
  std::vector<int> result;
  for (const int face : faces)
    if (const int cell = mesh.faces[face].first_cell;
        media.contrast_ranks[cell] < media.first_insulating_rank || wound.count(cell) > 0)
      result.push_back(face);
  return result;
}

/// The faces of the perfect conductors, and the inner faces of the other electrodes.
std::vector<int> perfect_faces(const ProblemInput &input, const CoarseMesh &mesh, const Boundaries &boundaries)
{
  std::vector<int> faces;
  for (const WallInput &wall : input.walls)
    if (wall.condition == WallInput::Condition::perfect_conductor)
      for (const int face : wall.faces(mesh))
        faces.push_back(face);
  for (const Equipotential &electrode : boundaries.equipotentials())
    std::copy_if(electrode.faces.begin(), electrode.faces.end(), std::back_inserter(faces),
                 [&](int face) { return !mesh.faces[face].is_outer(); });
  return faces;
}

void add(AppliedPotential &potential, const Gradient &gradient, double extent)
{
  for (int d = 0; d < 3; ++d)
    potential.offset[d] += extent * gradient[d];
  for (int entry = 0; entry < 6; ++entry)
  {
    const auto [i, j] = slope_entries[entry];
    potential.slope[i][j] += gradient[3 + entry];
    potential.slope[j][i] += gradient[3 + entry];
  }
}
} // namespace

std::vector<bool> find_shields(const ProblemInput &input, const CoarseMesh &mesh, const Boundaries &boundaries)
{
  const std::vector<bool> is_perfect = mesh.marked(perfect_faces(input, mesh, boundaries));
  std::vector<bool> is_shield(mesh.n_entities, false);
  for (const Equipotential &piece : boundaries.wall_pieces())
  {
    const std::vector<int> &all = piece.entities;
    const auto has = [&](const auto &property) { return std::any_of(all.begin(), all.end(), property); };
    // The end of a port's sheet may be a line without any face.
    if (!has([&](int entity) { return !boundaries.is_electrode(entity); }) &&
        (has([&](int entity) { return is_perfect[entity]; }) ||
         !has([&](int entity) { return mesh.face_index[entity] >= 0; })))
      for (const int entity : all)
        is_shield[entity] = true;
  }
  // Metal that reaches to infinity is a plane of symmetry.
  if (const int infinity = boundaries.electrodes.infinity; infinity >= 0)
    for (int entity = 0; entity < mesh.n_entities; ++entity)
      is_shield[entity] = is_shield[entity] && boundaries.electrodes.electrode_at[entity] != infinity;
  return is_shield;
}

std::array<AppliedPotential, 3> applied_potentials(const Source::AppliedField &field, const ProblemInput &input,
                                                   const CoarseMesh &mesh, const Media &media,
                                                   const Boundaries &boundaries)
{
  // A centre far from the mesh would make the least squares ill-conditioned.
  const auto [lower, upper] = mesh.bounding_box();
  Point centre{};
  for (int d = 0; d < 3; ++d)
    centre[d] = std::clamp(field.centre[d], lower[d], upper[d]);
  const auto about = [](const Point &point)
  {
    std::array<AppliedPotential, 3> potentials{};
    for (int d = 0; d < 3; ++d)
    {
      potentials[d].centre = point;
      potentials[d].slope[(d + 2) % 3][(d + 1) % 3] = 0.5;
      potentials[d].slope[(d + 1) % 3][(d + 2) % 3] = -0.5;
    }
    return potentials;
  };

  std::vector<int> touched = faces_with_current(input, mesh, media, boundaries.flux_parallel());
  const std::vector<bool> is_shield = find_shields(input, mesh, boundaries);
  const auto without_shields = [&](std::vector<int> faces)
  {
    const auto is_on_shield = [&](int face) { return is_shield[mesh.faces[face].entity()]; };
    faces.erase(std::remove_if(faces.begin(), faces.end(), is_on_shield), faces.end());
    return faces;
  };
  const std::vector<int> perfect = without_shields(perfect_faces(input, mesh, boundaries));
  touched.insert(touched.end(), perfect.begin(), perfect.end());
  // A terminal on a conductor is an equipotential, and may stand for a plane of symmetry as well.
  std::vector<int> contacts;
  int n_contacts = 0;
  for (int terminal = 0; terminal < boundaries.electrodes.n_terminals; ++terminal)
    if (const std::vector<int> own =
            faces_with_current(input, mesh, media, without_shields(boundaries.equipotentials()[terminal].faces));
        !own.empty())
    {
      contacts.insert(contacts.end(), own.begin(), own.end());
      ++n_contacts;
    }
  if (touched.empty() && contacts.empty())
    return about(field.centre);
  // With two such terminals, the user's centre decides how much flux their leads enclose, so it must stay.
  if (n_contacts > 1)
    centre = field.centre;

  const std::vector<Eigen::Vector3d> directions = directions_of(field);
  const auto always = [&](const Planes &planes, bool (Planes::*holds)(const Eigen::Vector3d &) const)
  { return std::all_of(directions.begin(), directions.end(), [&](const auto &one) { return (planes.*holds)(one); }); };
  const auto joined = [](std::vector<int> first, const std::vector<int> &second)
  {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  };
  // Flux may pass through a terminal, and then no potential is normal to it. The second try leaves the terminals out.
  for (const std::vector<int> &terminals : {contacts, std::vector<int>()})
  {
    const std::vector<int> needed = joined(touched, terminals);
    if (needed.empty() || always(Planes(mesh, needed, field.centre), &Planes::hold_as_given))
      return about(field.centre);
    // The walls that nothing touches may be planes of symmetry too, or the outer boundary.
    for (const std::vector<int> &faces : {joined(boundaries.flux_parallel(), terminals), needed})
      if (const Planes planes(mesh, faces, centre); always(planes, &Planes::can_hold))
      {
        std::array<AppliedPotential, 3> potentials = about(centre);
        for (int d = 0; d < 3; ++d)
          add(potentials[d], planes.corrections.col(d), mesh.extent());
        log_once(
            "The electric field that the uniform field induces is made normal to the terminals and planes of symmetry");
        return potentials;
      }
  }
  if (!perfect.empty())
    throw InputError(
        field.flux_density[0].location,
        "the uniform field would pass through the perfect conductor at " + to_text(mesh.faces[perfect[0]].centre) +
            " m, which is joined to the outer boundary; keep it apart from that, or parallel to the field");
  log_warning(field.flux_density[0].location.text() +
              ": the uniform field passes through flux-parallel walls that conductors touch, or through a loop of "
              "them, so they are no planes of symmetry and the result depends on the 'Centre'; make a plane that the "
              "flux crosses 'Magnetic'");
  return about(field.centre);
}
} // namespace heaviside
