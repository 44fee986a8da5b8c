#include "mesh/unstructured/caps.h"

#include "mesh/unstructured/bisection.h"

#include <algorithm>
#include <map>
#include <set>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Edge = CellComplex::Edge;

/// Two faces whose normals differ by less than 35° belong to one smooth surface.
constexpr double smooth_cosine = 0.82;

/// The edge of a tetrahedron that lies opposite the common edge of two of its faces, if these faces meet smoothly.
std::optional<Edge> opposite_edge(const Cell &cell, int first_face, int second_face)
{
  const ReferenceCell &reference = cell.reference_cell();
  // Face f of a tetrahedron lacks corner 3 - f.
  const Edge opposite = {3 - first_face, 3 - second_face};
  const Point middle = 2 * reference.centre - 0.5 * (reference.corners[opposite[0]] + reference.corners[opposite[1]]);
  const Tensor jacobian = cell.map()(middle).jacobian;
  const auto normal = [&](int face) { return unit_vector(reference.faces[face].normal(jacobian)); };
  return dot(normal(first_face), normal(second_face)) > smooth_cosine ? std::optional(cell.edge(opposite))
                                                                      : std::nullopt;
}

/// The *star* of a new vertex is the cells round it. This class improves their shapes by moving the nodes that no other
/// cell has: the vertex itself, and the nodes on the edges and faces that meet at it.
class Star
{
public:
  Star(std::vector<Cell *> cells_round, int vertex, int order)
    : cells(std::move(cells_round))
  {
    std::map<std::map<int, int>, Node> by_weights;
    for (Cell *cell : cells)
      for (std::size_t node = 0; node < cell->nodes.size(); ++node)
      {
        const LatticePoint &point = cell->reference_cell().lattice(order)[node];
        const CornerWeights place(cell->reference_cell(), point, order);
        std::map<int, int> weights;
        for (int corner = 0; corner < cell->n_corners(); ++corner)
          if (place.weights[corner] > 0)
            weights[cell->vertices[corner]] = place.weights[corner];
        if (weights.count(vertex) == 0)
          continue;
        Node &own = by_weights[weights];
        own.copies.emplace_back(cell, node);
        own.share = 1. * weights[vertex] / (order * order);
        own.straight = cell->map().straight(position_of(point, order));
      }
    for (auto &entry : by_weights)
      nodes.push_back(std::move(entry.second));
  }

  /// First tries straight edges, with the vertex at three places on the way to the mean of its neighbours. If the cells
  /// are still poor, it searches node by node, with ever smaller steps.
  void improve()
  {
    const Point start =
        std::find_if(nodes.begin(), nodes.end(), [](const Node &node) { return node.share == 1; })->straight;
    Point way{};
    double size = 0;
    for (const Cell *cell : cells)
    {
      const Point to_centre = cell->map().straight(cell->reference_cell().centre) - start;
      way = way + 4. / 3 / cells.size() * to_centre;
      size += length(to_centre) / cells.size();
    }
    for (const double progress : {0., 0.5, 1.})
      attempt([&](const Node &node) { return node.straight + node.share * progress * way; });
    for (double step = 0.3 * size; step > 0.03 * size && best > 12. * cells.size(); step *= 0.7)
      for (const Node &chosen : nodes)
        for (int trial = 0; trial < 6; ++trial)
        {
          Point shift{};
          shift[trial / 2] = trial % 2 == 0 ? step : -step;
          // When the vertex moves, the other nodes follow by their shares. Any other node moves alone.
          attempt(
              [&](const Node &node)
              { return node.position() + (chosen.share == 1 ? node.share : (&node == &chosen ? 0.5 : 0)) * shift; });
        }
  }

private:
  struct Node
  {
    /// Each cell that has the node, with the node's index there.
    std::vector<std::pair<Cell *, int>> copies;
    /// `share` is the value at the node of the vertex's corner function, and `straight` the node's position in the
    /// straight cells.
    double share = 0;
    Point straight{};

    Point position() const { return copies[0].first->nodes[copies[0].second]; }
    void move_to(const Point &place) const
    {
      for (const auto &[cell, node] : copies)
        cell->nodes[node] = place;
    }
  };

  /// The largest Jacobian determinant in the star over a cell's least, summed over the cells. It is infinite if a cell
  /// is inverted.
  double badness() const
  {
    double sum = 0;
    double largest = 0;
    for (const Cell *cell : cells)
    {
      const auto range = cell->map().determinant_range();
      sum += range.first > 0 ? 1 / range.first : HUGE_VAL;
      largest = std::max(largest, range.second);
    }
    return sum * largest;
  }

  /// Moves each node to place_of(node), and takes the move back unless it lowers the badness.
  template <typename Place>
  void attempt(const Place &place_of)
  {
    std::vector<Point> before;
    for (const Node &node : nodes)
    {
      before.push_back(node.position());
      node.move_to(place_of(node));
    }
    if (const double now = badness(); now < best)
      best = now;
    else
      for (std::size_t index = 0; index < nodes.size(); ++index)
        nodes[index].move_to(before[index]);
  }

  std::vector<Cell *> cells;
  std::vector<Node> nodes;
  double best = badness();
};

void improve_new_vertices(CellComplex &complex, int first_vertex)
{
  std::map<int, std::vector<Cell *>> cells_at;
  for (Cell &cell : complex.cells)
    for (int corner = 0; corner < cell.n_corners(); ++corner)
      if (cell.vertices[corner] >= first_vertex)
        cells_at[cell.vertices[corner]].push_back(&cell);
  for (int sweep = 0; sweep < 2; ++sweep)
    for (const auto &[vertex, cells] : cells_at)
      Star(cells, vertex, complex.order).improve();
}
} // namespace

bool split_caps(CellComplex &complex, const LayerDirections &directions)
{
  std::map<int, std::vector<int>> faces_of_cell;
  // No edge of a layered face, of a feature or of a prism may be split, since its new vertex could not move freely.
  std::set<Edge> excluded;
  for (const auto *sides : {&directions.layered, &directions.features})
    for (const auto &[index, face] : *sides)
    {
      const Cell &cell = complex.cells[index];
      const std::vector<int> &rim = cell.rim(face);
      for (std::size_t corner = 0; corner < rim.size(); ++corner)
        excluded.insert(cell.edge({rim[corner], rim[(corner + 1) % rim.size()]}));
      if (sides == &directions.layered && cell.shape == Shape::tetrahedron)
        faces_of_cell[index].push_back(face);
    }
  for (const Cell &cell : complex.cells)
    for (const Edge &corners : cell.reference_cell().edges)
      if (cell.shape == Shape::prism)
        excluded.insert(cell.edge(corners));

  std::set<Edge> edges;
  for (const auto &[index, faces] : faces_of_cell)
    for (std::size_t second = 1; second < faces.size(); ++second)
      for (std::size_t first = 0; first < second; ++first)
        if (const auto edge = opposite_edge(complex.cells[index], faces[first], faces[second]);
            edge && excluded.count(*edge) == 0)
          edges.insert(*edge);
  const int first_new_vertex = complex.n_vertices;
  split_edges(complex, {edges.begin(), edges.end()}, 0.5);
  improve_new_vertices(complex, first_new_vertex);
  return !edges.empty();
}
} // namespace heaviside
