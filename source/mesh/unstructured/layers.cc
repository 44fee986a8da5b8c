#include "mesh/unstructured/layers.h"

#include "mesh/unstructured/caps.h"
#include "mesh/unstructured/sharp_edges.h"

#include <heaviside/base/log.h>
#include <heaviside/base/parallel.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Side = LayerDirections::Side;

/// The depth of a stack at first, over the length of the surface's edges.
constexpr double first_depth = 0.35;
/// The cells under a stack resolve poorly a skin that is about as deep as the stack. So under few triangles, where
/// another layer costs little, it starts deeper.
constexpr std::size_t few_triangles = 1500;
constexpr double deep_first_depth = 0.8;
/// What a shrunken cell keeps at least: of its least Jacobian, and of each edge along its old direction.
constexpr double least_volume = 0.05;
constexpr double least_length = 0.4;
/// In each round the depths at a spoilt cell are multiplied by this.
constexpr double retreat = 0.8;
constexpr int most_rounds = 80;
/// For so many rounds the inner vertices follow the surface. Later they only retreat, so that the rounds end.
constexpr int following_rounds = 8;
/// While there are so few prisms, the layers grow by this share of the allowed ratio, which halves the error of a
/// resistance.
constexpr double few_prisms = 6000;
constexpr double fine_share = 0.85;

class Layering
{
public:
  Layering(CellComplex &complex, const LayerDirections &directions, const Mesh::Layers &layers)
    : complex(complex)
    , directions(directions)
    , fans(directions.fans)
    , layers(layers)
    , depths(fans.size(), 0.)
    , wanted(fans.size(), HUGE_VAL)
    , shifts(fans.size(), Point{})
    , faces_of_cell(complex.cells.size())
  {
    const double depth = directions.layered.size() < few_triangles ? deep_first_depth : first_depth;
    std::vector<int> counts(fans.size(), 0);
    for (const Side &side : directions.layered)
    {
      faces_of_cell[side.cell].push_back(side.face);
      const std::array<int, 3> own = fans_of(side);
      for (int corner = 0; corner < 3; ++corner)
      {
        depths[own[corner]] += depth * length(fans[own[corner]].position - fans[own[(corner + 1) % 3]].position);
        ++counts[own[corner]];
        wanted[own[corner]] = std::min(wanted[own[corner]], layers.thicknesses[complex.cells[side.cell].input_cell]);
      }
    }
    for (std::size_t fan = 0; fan < fans.size(); ++fan)
    {
      depths[fan] /= std::max(counts[fan], 1);
      shifts[fan] = depths[fan] * fans[fan].direction;
    }
    for (int cell = 0; cell < static_cast<int>(complex.cells.size()); ++cell)
      if (directions.is_in_body(cell))
        body_cells.push_back(cell);
  }

  /// Lessens the depths until all cells are valid. Returns the centre of a cell for which that failed.
  std::optional<Point> find_depths()
  {
    std::vector<bool> has_moved(fans.size(), true);
    std::optional<Point> failure;
    for (int round = 0; round < most_rounds; ++round)
    {
      if (round < following_rounds)
      {
        follow_surface();
        has_moved.assign(fans.size(), true);
      }
      std::vector<char> is_spoilt(body_cells.size(), 0);
      parallel::for_each_task(static_cast<int>(body_cells.size()),
                              [&](int index)
                              {
                                const std::vector<int> own = fans_of(body_cells[index]);
                                if (std::any_of(own.begin(), own.end(), [&](int fan) { return has_moved[fan]; }))
                                  is_spoilt[index] = is_valid(body_cells[index]) ? 0 : 1;
                              });
      has_moved.assign(fans.size(), false);
      failure.reset();
      for (std::size_t index = 0; index < body_cells.size(); ++index)
        if (is_spoilt[index] != 0)
        {
          failure = complex.cells[body_cells[index]].map().centre();
          for (const int fan : fans_of(body_cells[index]))
            has_moved[fan] = true;
        }
      if (!failure)
        break;
      for (std::size_t fan = 0; fan < fans.size(); ++fan)
        if (has_moved[fan])
        {
          depths[fan] *= retreat;
          shifts[fan] = retreat * shifts[fan];
        }
    }
    return failure;
  }

  /// Each piece of a body has one number of layers, which suits all but a tenth of its vertices. Returns whether the
  /// limit on the cells allows them all.
  bool count_layers()
  {
    std::map<int, std::vector<double>> ratios;
    for (std::size_t fan = 0; fan < fans.size(); ++fan)
      if (fans[fan].is_on_surface)
        ratios[fans[fan].piece].push_back(std::max(depths[fan] / wanted[fan], 1.));
    for (const double growth : {fine_share * layers.growth, layers.growth})
    {
      for (auto &[piece, list] : ratios)
      {
        std::sort(list.begin(), list.end());
        n_layers[piece] =
            1 + static_cast<int>(std::ceil(std::log(list[list.size() * 9 / 10]) / std::log(growth) - 0.05));
      }
      if (count_prisms() < few_prisms)
        break;
    }
    for (bool is_complete = true;; is_complete = false)
    {
      const double n_cells = count_prisms() + static_cast<double>(complex.cells.size());
      const auto most = std::max_element(n_layers.begin(), n_layers.end(),
                                         [](const auto &a, const auto &b) { return a.second < b.second; });
      if (n_cells <= layers.most_cells || most->second == 1)
        return is_complete;
      --most->second;
    }
  }

  void insert_prisms()
  {
    // The vertices under a fan are consecutive, and the deepest takes the fan's place in the shrunken cells.
    std::vector<int> first_vertices(fans.size(), -1);
    for (int fan = 0; fan < static_cast<int>(fans.size()); ++fan)
      if (fans[fan].is_on_surface)
      {
        first_vertices[fan] = complex.n_vertices;
        complex.n_vertices += layers_at(fan);
      }
    const std::map<std::pair<int, int>, int> features = features_by_edge();

    std::vector<Cell> prisms;
    for (const Side &side : directions.layered)
    {
      const Cell &cell = complex.cells[side.cell];
      const std::vector<Point> inner = shrunken_nodes(side.cell);
      const std::array<int, 3> own = fans_of(side);
      for (int layer = 0; layer < layers_at(own[0]); ++layer)
      {
        Cell &prism = prisms.emplace_back(
            Cell{Shape::prism,
                 {},
                 prism_nodes(side, inner, [&](int fan, int end) { return depth_of(fan, layer + end); }),
                 cell.input_cell,
                 {layer == 0 ? cell.input_faces[side.face] : -1, -1},
                 cell.bisections});
        for (int corner = 0; corner < 3; ++corner)
        {
          prism.vertices[corner] =
              layer == 0 ? cell.vertices[corners_of(side)[corner]] : first_vertices[own[corner]] + layer - 1;
          prism.vertices[corner + 3] = first_vertices[own[corner]] + layer;
          const auto feature = features.find(std::minmax(own[corner], own[(corner + 1) % 3]));
          prism.input_faces[2 + corner] = feature == features.end() ? -1 : feature->second;
        }
      }
    }
    for (const int index : body_cells)
    {
      Cell &cell = complex.cells[index];
      cell.nodes = shrunken_nodes(index);
      for (int corner = 0; corner < cell.n_corners(); ++corner)
        if (const int fan = directions.fan_at(index, corner); fans[fan].is_on_surface)
          cell.vertices[corner] = first_vertices[fan] + layers_at(fan) - 1;
      for (const int face : faces_of_cell[index])
        cell.input_faces[face] = -1;
    }
    log_note(std::to_string(prisms.size()) + " prisms are laid under " + std::to_string(directions.layered.size()) +
             " triangles");
    complex.cells.insert(complex.cells.end(), prisms.begin(), prisms.end());
  }

  /// Under a stack that ends within the skin, the thick cell would have to carry much of the current.
  void warn_of_shallow_stacks() const
  {
    std::array<double, 2> areas{};
    Point place{};
    for (const Side &side : directions.layered)
    {
      const auto [a, b, c] = fans_of(side);
      const double area = length(cross(fans[b].position - fans[a].position, fans[c].position - fans[a].position));
      const double depth = (depths[a] + depths[b] + depths[c]) / 3;
      const bool is_shallow = depth < 2 * wanted[a] && std::sqrt(area) > 12 * wanted[a] && std::sqrt(area) > 50 * depth;
      areas[is_shallow ? 1 : 0] += area;
      place = is_shallow ? fans[a].position : place;
    }
    if (areas[1] > 0.02 * areas[0])
      log_warning("under " + to_text(std::round(100 * areas[1] / (areas[0] + areas[1]))) + " % of the surface, as at " +
                  to_text(place) +
                  " m, flat cells leave the prisms less room than the skin needs; mesh the surface more finely there");
  }

private:
  /// Of the triangle, turning so that a prism on it which leads inwards is right-handed.
  std::array<int, 3> corners_of(const Side &side) const
  {
    const std::vector<int> &rim = complex.cells[side.cell].reference_cell().faces[side.face].rim;
    return {rim[0], rim[2], rim[1]};
  }

  std::array<int, 3> fans_of(const Side &side) const
  {
    std::array<int, 3> own = corners_of(side);
    for (int &corner : own)
      corner = directions.fan_at(side.cell, corner);
    return own;
  }

  std::vector<int> fans_of(int cell) const
  {
    std::vector<int> own(complex.cells[cell].n_corners());
    for (int corner = 0; corner < static_cast<int>(own.size()); ++corner)
      own[corner] = directions.fan_at(cell, corner);
    return own;
  }

  double count_prisms() const
  {
    double count = 0;
    for (const Side &side : directions.layered)
      count += layers_at(fans_of(side)[0]);
    return count;
  }

  int layers_at(int fan) const { return n_layers.at(fans[fan].piece); }

  /// Of the underside of so many layers. The depths grow geometrically, by at least a factor of 1.5.
  double depth_of(int fan, int count) const
  {
    const int n = layers_at(fan);
    const double growth = n == 1 ? 1 : std::max(1.5, std::pow(depths[fan] / wanted[fan], 1. / (n - 1)));
    return count == 0 ? 0 : depths[fan] * std::pow(growth, count - n);
  }

  /// Gives each inner vertex the mean shift of its neighbours, with more weight on the near ones.
  void follow_surface()
  {
    for (int sweep = 0; sweep < 10; ++sweep)
    {
      std::vector<Point> sums(fans.size(), Point{});
      std::vector<double> weights(fans.size(), 0.);
      for (const int cell : body_cells)
        for (const auto &ends : complex.cells[cell].reference_cell().edges)
          for (const int end : {0, 1})
          {
            const int own = directions.fan_at(cell, ends[end]);
            const int other = directions.fan_at(cell, ends[1 - end]);
            const Point edge = fans[own].position - fans[other].position;
            sums[own] = sums[own] + 1 / dot(edge, edge) * shifts[other];
            weights[own] += 1 / dot(edge, edge);
          }
      for (std::size_t fan = 0; fan < fans.size(); ++fan)
        if (!fans[fan].is_on_surface && !fans[fan].is_on_feature)
          shifts[fan] = 1 / weights[fan] * sums[fan];
    }
  }

  /// The corners take their shifts. The bulge of an edge or a face shrinks with its size, as that of a circle's arc
  /// does.
  std::vector<Point> shrunken_nodes(int index) const
  {
    const Cell &cell = complex.cells[index];
    const ReferenceCell &reference = cell.reference_cell();
    const std::vector<int> own = fans_of(index);
    std::vector<Point> nodes = cell.nodes;
    for (std::size_t node = 0; node < nodes.size(); ++node)
    {
      const CornerWeights place(reference, reference.lattice(complex.order)[node], complex.order);
      Point straight{};
      Point shift{};
      for (std::size_t corner = 0; corner < own.size(); ++corner)
      {
        const double weight = place.weights[corner] / std::pow(complex.order, 2);
        straight = straight + weight * fans[own[corner]].position;
        shift = shift + weight * shifts[own[corner]];
      }
      double old_size = 0;
      double new_size = 0;
      for (const auto &[from, to] : reference.edges)
        if (place.weights[from] > 0 && place.weights[to] > 0)
        {
          const Point edge = fans[own[to]].position - fans[own[from]].position;
          old_size += length(edge);
          new_size += length(edge + shifts[own[to]] - shifts[own[from]]);
        }
      nodes[node] = nodes[node] + shift + (old_size > 0 ? new_size / old_size - 1 : 0) * (nodes[node] - straight);
    }
    return nodes;
  }

  /// Of a prism under a triangle, from depth(fan, 0) to depth(fan, 1). `inner` has the nodes of the shrunken cell.
  template <typename Depth>
  std::vector<Point> prism_nodes(const Side &side, const std::vector<Point> &inner, const Depth &depth) const
  {
    const Cell &cell = complex.cells[side.cell];
    const ReferenceCell &reference = cell.reference_cell();
    const int q = complex.order;
    const std::array<int, 3> corners = corners_of(side);
    const std::array<int, 3> own = fans_of(side);
    std::vector<Point> nodes;
    for (const auto &[i, j, k] : ReferenceCell::of(Shape::prism).lattice(q))
    {
      const std::array<int, 3> weights = {q - i - j, i, j};
      LatticePoint point{};
      double part = 0;
      double whole = 0;
      for (int corner = 0; corner < 3; ++corner)
      {
        for (int d = 0; d < 3; ++d)
          point[d] += weights[corner] * reference.lattice(1)[corners[corner]][d];
        part += weights[corner] * ((q - k) * depth(own[corner], 0) + k * depth(own[corner], 1)) / q;
        whole += weights[corner] * depths[own[corner]];
      }
      const int node = reference.lattice_index(point, q);
      nodes.push_back(cell.nodes[node] + part / whole * (inner[node] - cell.nodes[node]));
    }
    return nodes;
  }

  bool is_valid(int index) const
  {
    const Cell &cell = complex.cells[index];
    const std::vector<int> own = fans_of(index);
    for (const auto &[from, to] : cell.reference_cell().edges)
      if (const Point edge = fans[own[to]].position - fans[own[from]].position;
          dot(edge + shifts[own[to]] - shifts[own[from]], edge) < least_length * dot(edge, edge))
        return false;
    const std::vector<Point> inner = shrunken_nodes(index);
    if (!(CellMap(cell.shape, inner).determinant_range().first > least_volume * cell.map().determinant_range().first))
      return false;
    return std::all_of(faces_of_cell[index].begin(), faces_of_cell[index].end(),
                       [&](int face)
                       {
                         const auto whole_depth = [&](int fan, int end) { return end * depths[fan]; };
                         const auto [least, largest] =
                             CellMap(Shape::prism, prism_nodes({index, face}, inner, whole_depth)).determinant_range();
                         return least > 1e-3 * largest;
                       });
  }

  /// The input face in which the side of a stack lies, by the fans at the ends of its edge.
  std::map<std::pair<int, int>, int> features_by_edge() const
  {
    std::map<std::pair<int, int>, int> result;
    for (const auto &[cell, face] : directions.features)
    {
      const std::vector<int> &rim = complex.cells[cell].reference_cell().faces[face].rim;
      for (std::size_t corner = 0; corner < rim.size(); ++corner)
        result.emplace(std::minmax({directions.fan_at(cell, rim[corner]),
                                    directions.fan_at(cell, rim[(corner + 1) % rim.size()])}),
                       complex.cells[cell].input_faces[face]);
    }
    return result;
  }

  CellComplex &complex;
  const LayerDirections &directions;
  const std::vector<LayerDirections::Fan> &fans;
  const Mesh::Layers &layers;
  /// By fan: the depth of its stack, the thickness wanted for the outermost layer, and how far it moves.
  std::vector<double> depths;
  std::vector<double> wanted;
  std::vector<Point> shifts;
  /// The layered ones.
  std::vector<std::vector<int>> faces_of_cell;
  std::vector<int> body_cells;
  /// By piece of a body.
  std::map<int, int> n_layers;
};

void warn_of_failure(const Point &position)
{
  log_warning("no prisms can be laid under the surface at " + to_text(position) +
              " m, where it is pinched or comes to a cusp; blunt it there, or refine with 'flux recovery'");
}
} // namespace

void lay_prisms(CellComplex &complex, const CoarseMesh &input, const Mesh::Layers &layers)
{
  std::optional<LayerDirections> directions(std::in_place, complex, input, layers);
  if (std::any_of(directions->layered.begin(), directions->layered.end(),
                  [&](const Side &side)
                  { return complex.cells[side.cell].reference_cell().faces[side.face].rim.size() == 4; }))
  {
    log_note("Layers need triangles on the surface, so the mesh's own prisms are split into tetrahedra");
    complex.split_prisms();
    directions.emplace(complex, input, layers);
  }
  if (split_caps(complex, *directions))
    directions.emplace(complex, input, layers);
  for (const Point &position : directions->failures)
    warn_of_failure(position);
  if (directions->layered.empty())
    return;

  Layering layering(complex, *directions, layers);
  if (const std::optional<Point> failure = layering.find_depths())
    return warn_of_failure(*failure);
  if (!layering.count_layers())
    log_warning("'Mesh refinement/Maximum unknowns' or the memory allows fewer layers of prisms than the skin needs");
  layering.warn_of_shallow_stacks();
  layering.insert_prisms();
  if (!grade_sharp_edges(complex, layers))
    log_warning(
        "'Mesh refinement/Maximum unknowns' or the memory allows too few cells for the skin at the sharp edges; "
        "the losses at the highest frequencies may be too large by 10 % or more");
}
} // namespace heaviside
