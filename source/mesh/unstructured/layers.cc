#include "mesh/unstructured/layers.h"

#include "mesh/unstructured/caps.h"
#include "mesh/unstructured/sharp_edges.h"
#include "mesh/unstructured/shrunken_bodies.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <map>

namespace heaviside
{
namespace
{
using Cell = CellComplex::Cell;
using Side = LayerDirections::Side;

/// If that gives fewer than `few_prisms` prisms, the layers grow by only `fine_share` of the allowed ratio. This halves
/// the error of a resistance.
constexpr double few_prisms = 6000;
constexpr double fine_share = 0.85;

/// Divides the room that ShrunkenBodies has found into layers, and puts the prisms into the complex. A *fan* is a
/// vertex as seen from within one body, and a *stack* is the prisms under one triangle of the surface.
class Layering
{
public:
  Layering(CellComplex &complex, const LayerDirections &directions, const ShrunkenBodies &bodies,
           const Mesh::Layers &layers)
    : complex(complex)
    , directions(directions)
    , fans(directions.fans)
    , bodies(bodies)
    , depths(bodies.depths)
    , layers(layers)
    , wanted(fans.size(), HUGE_VAL)
  {
    for (const Side &side : directions.layered)
      for (const int fan : directions.fans_of(side))
        wanted[fan] = std::min(wanted[fan], layers.thicknesses[complex.cells[side.cell].input_cell]);
  }

  /// Chooses one number of layers for each connected piece of a body: enough to make the outermost layer as thin as
  /// wanted at all but a tenth of its fans. Returns false if the limit on the cells forces fewer.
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

  /// Shrinks the cells of the bodies, and appends the prisms to the complex.
  void insert_prisms()
  {
    // The new vertices under a fan have consecutive numbers, and the deepest takes the fan's place in the shrunken
    // cells.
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
      const std::vector<Point> inner = bodies.nodes_of(side.cell);
      const std::array<int, 3> own = directions.fans_of(side);
      for (int layer = 0; layer < layers_at(own[0]); ++layer)
      {
        Cell &prism = prisms.emplace_back(
            Cell{Shape::prism,
                 {},
                 bodies.prism_nodes(side, inner, [&](int fan, int end) { return depth_of(fan, layer + end); }),
                 cell.input_cell,
                 {layer == 0 ? cell.input_faces[side.face] : -1, -1},
                 cell.bisections});
        for (int corner = 0; corner < 3; ++corner)
        {
          prism.vertices[corner] =
              layer == 0 ? cell.vertices[directions.corners_of(side)[corner]] : first_vertices[own[corner]] + layer - 1;
          prism.vertices[corner + 3] = first_vertices[own[corner]] + layer;
          const auto feature = features.find(std::minmax(own[corner], own[(corner + 1) % 3]));
          prism.input_faces[2 + corner] = feature == features.end() ? -1 : feature->second;
        }
      }
    }
    for (const int index : bodies.cells)
    {
      Cell &cell = complex.cells[index];
      cell.nodes = bodies.nodes_of(index);
      for (int corner = 0; corner < cell.n_corners(); ++corner)
        if (const int fan = directions.fan_at(index, corner); fans[fan].is_on_surface)
          cell.vertices[corner] = first_vertices[fan] + layers_at(fan) - 1;
      for (const int face : bodies.layered_faces[index])
        cell.input_faces[face] = -1;
    }
    log_note(std::to_string(prisms.size()) + " prisms are laid under " + std::to_string(directions.layered.size()) +
             " triangles");
    complex.cells.insert(complex.cells.end(), prisms.begin(), prisms.end());
  }

  /// Warns if many stacks end within the skin, so that the thick cells under them would have to carry much of the
  /// current.
  void warn_of_shallow_stacks() const
  {
    std::array<double, 2> areas{};
    Point place{};
    for (const Side &side : directions.layered)
    {
      const auto [a, b, c] = directions.fans_of(side);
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
  double count_prisms() const
  {
    double count = 0;
    for (const Side &side : directions.layered)
      count += layers_at(directions.fans_of(side)[0]);
    return count;
  }

  int layers_at(int fan) const { return n_layers.at(fans[fan].piece); }

  /// The depth at a fan of the underside of the outermost `count` layers. The depths grow geometrically, by a factor of
  /// at least 1.5.
  double depth_of(int fan, int count) const
  {
    const int n = layers_at(fan);
    const double growth = n == 1 ? 1 : std::max(1.5, std::pow(depths[fan] / wanted[fan], 1. / (n - 1)));
    return count == 0 ? 0 : depths[fan] * std::pow(growth, count - n);
  }

  /// For each edge of a feature, given by the fans at its ends, the face of the input mesh that the feature lies in.
  /// The sides of the stack at that edge lie in the same face.
  std::map<std::pair<int, int>, int> features_by_edge() const
  {
    std::map<std::pair<int, int>, int> result;
    for (const auto &[cell, face] : directions.features)
    {
      const std::vector<int> &rim = complex.cells[cell].rim(face);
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
  const ShrunkenBodies &bodies;
  const std::vector<double> &depths;
  const Mesh::Layers &layers;
  /// For each fan, the thickness that is wanted for the outermost layer.
  std::vector<double> wanted;
  /// The number of layers of each connected piece of a body.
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
                  [&](const Side &side) { return complex.cells[side.cell].rim(side.face).size() == 4; }))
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

  ShrunkenBodies bodies(complex, *directions);
  if (const std::optional<Point> failure = bodies.find_depths())
    return warn_of_failure(*failure);
  Layering layering(complex, *directions, bodies, layers);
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
