#include "mesh/unstructured/sharp_edges.h"

#include "mesh/unstructured/bisection.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Edge = CellComplex::Edge;

/// An edge is sharp if the cells outside the bodies fill more than this angle round it.
constexpr double least_angle = 230 * constants::pi / 180;
/// The cells at a sharp edge may be this many times as wide as the outermost layer is thick.
constexpr double widest = 6;
/// A cut leaves this share of a cell's width on the side of the sharp edge.
constexpr double kept_share = 0.3;
constexpr int most_rounds = 12;

/// The angle between the two faces of a cell that meet at the edge between these corners, in the middle of that edge.
double dihedral_angle(const Cell &cell, int from, int to)
{
  const ReferenceCell &reference = cell.reference_cell();
  const Tensor jacobian = cell.map()(0.5 * (reference.corners[from] + reference.corners[to])).jacobian;
  std::vector<Point> normals;
  for (const ReferenceCell::Face &face : reference.faces)
    if (std::count(face.rim.begin(), face.rim.end(), from) + std::count(face.rim.begin(), face.rim.end(), to) == 2)
      normals.push_back(unit_vector(face.normal(jacobian)));
  return std::acos(std::clamp(-dot(normals.at(0), normals.at(1)), -1., 1.));
}

/// Finds the sharp edges of the layered bodies, and the edges to split near them. A *spoke* is an edge of a cell
/// outside the bodies that starts on a sharp edge and is not sharp itself.
class Grading
{
public:
  Grading(CellComplex &complex, const Mesh::Layers &layers)
    : complex(complex)
    , layers(layers)
  {
    std::map<Edge, double> thicknesses;
    for (const Cell &cell : complex.cells)
      if (is_in_body(cell) && cell.shape == Shape::prism)
        for (const auto &[from, to] : cell.reference_cell().edges)
        {
          double &least = thicknesses.emplace(cell.edge({from, to}), HUGE_VAL).first->second;
          least = std::min(least, layers.thicknesses[cell.input_cell]);
        }
    std::map<Edge, double> angles;
    for_each_outer_edge(
        [&](const Cell &cell, int from, int to)
        {
          const Edge edge = cell.edge({from, to});
          if (thicknesses.count(edge) == 0 || (angles[edge] += dihedral_angle(cell, from, to)) < least_angle ||
              !sharp_edges.insert(edge).second)
            return;
          for (const int vertex : edge)
          {
            SharpVertex &sharp = sharp_vertices[vertex];
            sharp.directions.push_back(unit_vector(complex.position(cell, to) - complex.position(cell, from)));
            sharp.width = std::min(sharp.width, widest * thicknesses.at(edge));
          }
        });
  }

  /// The spokes that lead further from their sharp edge than the cells there may be wide, each with its sharp vertex
  /// first.
  std::vector<Edge> long_spokes() const
  {
    std::set<Edge> spokes;
    for_each_outer_edge(
        [&](const Cell &cell, int from, int to)
        {
          const Point way = complex.position(cell, to) - complex.position(cell, from);
          for (const Edge &edge :
               {Edge{cell.vertices[from], cell.vertices[to]}, {cell.vertices[to], cell.vertices[from]}})
            if (const auto sharp = sharp_vertices.find(edge[0]); sharp != sharp_vertices.end() &&
                                                                 sharp_edges.count(cell.edge({from, to})) == 0 &&
                                                                 sharp->second.is_left_by(way))
              spokes.insert(edge);
        });
    return {spokes.begin(), spokes.end()};
  }

  /// Halves the long spokes that end at another sharp edge, as they do across a thin plate, so that each half can be
  /// graded towards its own end.
  void part_sharp_edges() const
  {
    std::vector<Edge> bridges;
    for (const auto &[from, to] : long_spokes())
      if (sharp_vertices.count(to) > 0)
        bridges.push_back({from, to});
    split_edges(complex, bridges, 0.5);
  }

private:
  struct SharpVertex
  {
    /// The unit vectors along the sharp edges at the vertex, and how wide the cells may be there.
    std::vector<Point> directions;
    double width = HUGE_VAL;

    /// Whether a step from the vertex ends further than `width` from the lines of all its sharp edges.
    bool is_left_by(const Point &way) const
    {
      return std::all_of(directions.begin(), directions.end(),
                         [&](const Point &direction) { return length(cross(way, direction)) > width; });
    }
  };

  bool is_in_body(const Cell &cell) const { return layers.bodies[cell.input_cell] >= 0; }

  /// Calls visit(cell, corner, corner) for each edge of each cell outside the bodies.
  template <typename Visit>
  void for_each_outer_edge(const Visit &visit) const
  {
    for (const Cell &cell : complex.cells)
      if (!is_in_body(cell))
        for (const auto &[from, to] : cell.reference_cell().edges)
          visit(cell, from, to);
  }

  CellComplex &complex;
  const Mesh::Layers &layers;
  std::set<Edge> sharp_edges;
  std::map<int, SharpVertex> sharp_vertices;
};
} // namespace

bool grade_sharp_edges(CellComplex &complex, const Mesh::Layers &layers)
{
  const Grading grading(complex, layers);
  const std::size_t n_before = complex.cells.size();
  bool is_complete = true;
  for (int round = 0; is_complete && round < most_rounds && !grading.long_spokes().empty(); ++round)
  {
    CellComplex before = complex;
    grading.part_sharp_edges();
    split_edges(complex, grading.long_spokes(), kept_share);
    if (is_complete = static_cast<double>(complex.cells.size()) <= layers.most_cells; !is_complete)
      complex = std::move(before);
  }
  if (complex.cells.size() > n_before)
    log_note(std::to_string(complex.cells.size() - n_before) + " more cells resolve the skin at the sharp edges");
  return is_complete;
}
} // namespace heaviside
