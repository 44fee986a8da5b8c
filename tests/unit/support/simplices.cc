#include "simplices.h"

#include "mesh/reference_cell.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

namespace heaviside::test
{
namespace
{
using Corners = std::vector<int>;

/// Kuhn's: along each path of edges from the first corner to the last. All diagonals then rise.
std::vector<Corners> pieces_of_a_box(bool are_prisms)
{
  if (are_prisms)
    return {{0, 1, 3, 4, 5, 7}, {0, 2, 3, 4, 6, 7}};
  return {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}};
}

Corners shuffled(Corners corners, std::mt19937 &random)
{
  if (corners.size() == 4)
  {
    std::shuffle(corners.begin(), corners.end(), random);
    return corners;
  }
  std::array<int, 3> turn = {0, 1, 2};
  std::shuffle(turn.begin(), turn.end(), random);
  const int bottom = random() % 2 == 0 ? 0 : 3;
  Corners result;
  for (const int first : {bottom, 3 - bottom})
    for (const int corner : turn)
      result.push_back(corners[first + corner]);
  return result;
}

/// The mesh source 'boxes', cut up.
class CutBoxes : public MeshSource
{
public:
  explicit CutBoxes(Parameters &parameters)
    : boxes(create_plugin(family, "boxes", parameters))
    , shapes(parameters.choice("Shapes", {"tetrahedra", "prisms", "mixed"}, "Of the cells.", "mixed"))
  {
  }

  MeshDescription create() const override
  {
    return cut_boxes(dynamic_cast<const MeshSource &>(*boxes).create(), shapes, 1, [](const Point &x) { return x; });
  }

private:
  std::unique_ptr<Plugin> boxes;
  std::string shapes;
};

HEAVISIDE_REGISTER(MeshSource, CutBoxes, "cut boxes", "For tests.");
} // namespace

using heaviside::operator+; // NOLINT(misc-unused-using-decls): the check overlooks operators.

MeshDescription cut_boxes(const MeshDescription &boxes, const std::string &shapes, int order,
                          const std::function<Point(const Point &)> &warp)
{
  std::mt19937 random(1);
  MeshDescription mesh{boxes.file};
  std::transform(boxes.nodes.begin(), boxes.nodes.end(), std::back_inserter(mesh.nodes), warp);
  const auto [lowest, highest] = std::minmax_element(boxes.nodes.begin(), boxes.nodes.end(),
                                                     [](const Point &a, const Point &b) { return a[2] < b[2]; });
  const double middle = 0.501 * (*highest)[2] + 0.499 * (*lowest)[2];

  // The core numbers the vertices as the cells reach them.
  std::vector<int> sequence(boxes.cells.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::shuffle(sequence.begin(), sequence.end(), random);
  std::vector<std::vector<int>> cells_of_box(boxes.cells.size());
  std::map<std::array<int, 4>, std::vector<std::array<int, 4>>> pieces_of_face;
  for (const int box : sequence)
  {
    const std::vector<int> &nodes = boxes.cells[box].nodes;
    const bool are_prisms = shapes == "prisms" || (shapes == "mixed" && boxes.nodes[nodes[7]][2] < middle);
    const ReferenceCell &reference = ReferenceCell::of(are_prisms ? Shape::prism : Shape::tetrahedron);
    for (const Corners &piece : pieces_of_a_box(are_prisms))
    {
      const Corners corners = shuffled(piece, random);
      cells_of_box[box].push_back(static_cast<int>(mesh.cells.size()));
      MeshDescription::Cell &cell = mesh.cells.emplace_back();
      for (const LatticePoint &point : reference.lattice(order))
      {
        Point position{};
        for (int corner = 0; corner < reference.n_corners(); ++corner)
          position = position + reference.corner_function(corner, position_of(point, order)).first *
                                    boxes.nodes[nodes[corners[corner]]];
        cell.nodes.push_back(static_cast<int>(mesh.nodes.size()));
        mesh.nodes.push_back(warp(position));
      }
      for (int corner = 0; corner < reference.n_corners(); ++corner)
        cell.nodes[reference.corner_index(corner, order)] = nodes[corners[corner]];
    }
    for (const ReferenceCell::Face &face : ReferenceCell::of(Shape::hexahedron).faces)
    {
      const std::array<int, 4> rim = {nodes[face.rim[0]], nodes[face.rim[1]], nodes[face.rim[2]], nodes[face.rim[3]]};
      const bool stays = are_prisms && cross(face.first, face.second)[2] == 0;
      pieces_of_face[sorted(rim)] =
          stays ? std::vector{rim}
                : std::vector<std::array<int, 4>>{{rim[0], rim[1], rim[2], -1}, {rim[0], rim[2], rim[3], -1}};
    }
  }

  for (const MeshDescription::Region &region : boxes.regions)
  {
    std::vector<int> &members = mesh.regions.emplace_back(MeshDescription::Region{region.number, region.name}).members;
    for (const int box : region.members)
      members.insert(members.end(), cells_of_box[box].begin(), cells_of_box[box].end());
  }
  for (const MeshDescription::Boundary &boundary : boxes.boundaries)
  {
    mesh.boundaries.push_back({boundary.number, boundary.name});
    for (const std::array<int, 4> &face : boundary.members)
      for (const std::array<int, 4> &piece : pieces_of_face.at(sorted(face)))
        mesh.boundaries.back().members.push_back(piece);
  }
  return mesh;
}
} // namespace heaviside::test
