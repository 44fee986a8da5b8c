#include "mesh/open_space.h"

#include "mesh/face_measures.h"
#include "mesh/redescription.h"

#include <heaviside/base/log.h>

#include <Eigen/SVD>

#include <algorithm>
#include <set>

namespace heaviside
{
namespace
{
/// The nearness between the layers. One layer would hold the field of a charge or of a loop. The others are for the
/// field of a piece of current, which falls more slowly. The last value stands for infinity.
constexpr std::array<double, 4> layer_nearness = {1, 0.35, 0.07, 1e-5};
constexpr int n_layers = layer_nearness.size() - 1;

/// An edge at which the open faces end, and the outer face that lies beyond it.
struct RimEdge
{
  std::array<int, 2> vertices;
  int neighbour;
};

std::vector<RimEdge> find_rim(const CoarseMesh &mesh, const std::vector<int> &faces)
{
  const std::vector<int> closure = closure_of(mesh, faces);
  std::vector<RimEdge> rim;
  for (int index = 0; index < static_cast<int>(mesh.faces.size()); ++index)
    if (const CoarseMesh::Face &face = mesh.faces[index];
        face.is_outer() && !std::binary_search(faces.begin(), faces.end(), index))
      for (int side = 0; side < face.n_corners(); ++side)
        if (std::binary_search(closure.begin(), closure.end(), face.entities[2 * side + 1]))
          rim.push_back({{face.vertex(side), face.vertex(side + 1)}, index});
  return rim;
}

/// The point nearest to the middle of the open faces that lies in the planes of all faces beyond their rim.
Point find_centre(const CoarseMesh &mesh, const std::vector<int> &faces, const std::vector<RimEdge> &rim,
                  const Location &location)
{
  const auto [lower, upper] = box_round_entities(mesh, closure_of(mesh, faces));
  Point centre = 0.5 * (lower + upper);
  const std::string advice =
      "; an open wall must be convex, and either surround the model or end on planes of symmetry "
      "that meet in one point";
  if (!rim.empty())
  {
    Eigen::MatrixXd normals(rim.size(), 3);
    Eigen::VectorXd distances(rim.size());
    for (Eigen::Index row = 0; row < normals.rows(); ++row)
    {
      const CoarseFacePoint point = coarse_face_points(mesh, {rim[row].neighbour}, 1)[0];
      normals.row(row) = Eigen::Vector3d(point.normal.data());
      distances[row] = dot(point.normal, point.position - centre);
    }
    Eigen::JacobiSVD<Eigen::MatrixXd> decomposition(normals, Eigen::ComputeThinU | Eigen::ComputeThinV);
    const Eigen::Vector3d shift = decomposition.setThreshold(1e-4).solve(distances);
    centre = centre + Point{shift[0], shift[1], shift[2]};
    if (Eigen::Index worst = 0;
        (normals * shift - distances).cwiseAbs().maxCoeff(&worst) > 1e-5 * length(upper - lower))
      throw InputError(location, "the open wall ends on faces that do not point to one centre, as at " +
                                     to_text(mesh.faces[rim[worst].neighbour].centre) + " m" + advice);
  }
  for (const CoarseFacePoint &point : coarse_face_points(mesh, faces, 2))
    if (!(dot(point.normal, unit_vector(point.position - centre)) > 1e-3))
      throw InputError(location, "the open wall at " + to_text(point.position) + " m does not face away from " +
                                     to_text(centre) + " m" + advice +
                                     ". List a terminal's faces in it too, if they lie in its plane");
  return centre;
}

/// Adds the exterior cells to a description whose first nodes are the vertices of the mesh.
class Extrusion
{
public:
  Extrusion(const CoarseMesh &mesh, const Point &centre, MeshDescription &description)
    : mesh(mesh)
    , centre(centre)
    , description(description)
  {
  }

  /// The node on the ray through a vertex, between two layers. Level 0 is the wall.
  int node_at(int vertex, int level)
  {
    if (level == 0)
      return vertex;
    const auto [entry, is_new] = nodes.emplace(std::pair(vertex, level), description.nodes.size());
    if (is_new)
      add_node(mesh.vertices[vertex], layer_nearness[level]);
    return entry->second;
  }

  void add_cell(int face, int layer)
  {
    const CoarseMesh::Cell &inner = mesh.cells[mesh.faces[face].first_cell];
    const ReferenceCell::Face &side = reference_face(mesh, face);
    const int order = inner.map.order();
    MeshDescription::Cell cell;
    for (const auto &[i, j, k] :
         ReferenceCell::of(side.rim.size() == 3 ? Shape::prism : Shape::hexahedron).lattice(order))
    {
      const Point reference = side.origin + 1. * i / order * side.first + 1. * j / order * side.second;
      const auto is_there = [&](int corner)
      { return length(inner.reference_cell().corners[corner] - reference) < 1e-9; };
      const auto corner = std::find_if(side.rim.begin(), side.rim.end(), is_there);
      const double nearness = layer_nearness[layer] + (layer_nearness[layer + 1] - layer_nearness[layer]) * k / order;
      cell.nodes.push_back(corner != side.rim.end() && k % order == 0
                               ? node_at(inner.vertex(*corner), layer + k / order)
                               : add_node(inner.map(reference).position, nearness));
    }
    description.cells.push_back(std::move(cell));
  }

private:
  int add_node(const Point &on_wall, double nearness)
  {
    description.nodes.push_back(centre + (2 - nearness) * (on_wall - centre));
    return static_cast<int>(description.nodes.size()) - 1;
  }

  const CoarseMesh &mesh;
  Point centre;
  MeshDescription &description;
  std::map<std::pair<int, int>, int> nodes;
};

int unused_number(const CoarseMesh::Groups &groups)
{
  int number = 1;
  for (const auto &group : groups)
    number = std::max(number, group.number + 1);
  return number;
}
} // namespace

CoarseMesh OpenSpace::surround(const CoarseMesh &mesh, const std::vector<int> &faces, const Location &location)
{
  const std::vector<RimEdge> rim = find_rim(mesh, faces);
  const Point centre = find_centre(mesh, faces, rim, location);
  MeshDescription description = redescribe(mesh, std::vector<bool>(mesh.cells.size(), true));
  Extrusion extrusion(mesh, centre, description);

  MeshDescription::Region region{unused_number(mesh.regions), "open space"};
  for (int layer = 0; layer < n_layers; ++layer)
    for (const int face : faces)
    {
      region.members.push_back(static_cast<int>(description.cells.size()));
      extrusion.add_cell(face, layer);
    }
  description.regions.push_back(region);

  for (std::size_t index = 0; index < mesh.boundaries.size(); ++index)
  {
    const std::vector<int> &members = mesh.boundaries[index].members;
    const std::set<int> own(members.begin(), members.end());
    for (const auto &[vertices, neighbour] : rim)
      for (int layer = 0; layer < n_layers && own.count(neighbour) > 0; ++layer)
        description.boundaries[index].members.push_back(
            {extrusion.node_at(vertices[0], layer), extrusion.node_at(vertices[1], layer),
             extrusion.node_at(vertices[0], layer + 1), extrusion.node_at(vertices[1], layer + 1)});
  }
  MeshDescription::Boundary infinity{unused_number(mesh.boundaries), "infinity"};
  for (const int face : faces)
  {
    CornerNumbers &corners = infinity.members.emplace_back(corners_of(mesh.faces[face]));
    for (int &corner : corners)
      corner = corner < 0 ? corner : extrusion.node_at(corner, n_layers);
  }
  description.boundaries.push_back(infinity);

  const MeshDescription exterior{
      description.file, description.nodes, {description.cells.begin() + region.members[0], description.cells.end()}};
  CoarseMesh result(description, 1, true);
  result.reach_out(
      std::make_shared<OpenSpace>(OpenSpace{centre, region.number, infinity.number, CoarseMesh(exterior, 1, true)}));
  return result;
}

std::optional<double> OpenSpace::nearness_at(const Point &folded) const
{
  const std::map<int, Point> found = cells.locate(folded);
  if (found.empty())
    return std::nullopt;
  const auto &[cell, reference] = *found.begin();
  const std::size_t layer = cell / (cells.cells.size() / n_layers);
  return layer_nearness[layer] + (layer_nearness[layer + 1] - layer_nearness[layer]) * std::clamp(reference[2], 0., 1.);
}

MappedPoint OpenSpace::unfold(const MappedPoint &folded, double nearness, const Point &nearness_gradient) const
{
  const double stretch = 1 / (nearness * (2 - nearness));
  const double slope = -2 * (1 - nearness) * stretch * stretch;
  const Point ray = folded.position - centre;
  MappedPoint result{centre + stretch * ray};
  for (int i = 0; i < 3; ++i)
    result.jacobian[i] = stretch * folded.jacobian[i] + slope * ray[i] * nearness_gradient;
  return result;
}
} // namespace heaviside
