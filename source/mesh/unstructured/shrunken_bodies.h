#pragma once

#include "mesh/unstructured/layer_directions.h"

namespace heaviside
{
/// Makes room for the prisms: it finds how far the cells of the bodies can draw back from their surfaces and stay
/// valid. It changes nothing in the complex.
///
/// A *fan* is a vertex as seen from within one body (see LayerDirections). A *stack* is the prisms that will fill the
/// gap under one triangle of the surface, and its *depth* at a fan is their total thickness there.
class ShrunkenBodies
{
public:
  ShrunkenBodies(const CellComplex &complex, const LayerDirections &directions);

  /// Lessens the depths until all cells are valid. If that fails, it returns the centre of a cell that is not.
  std::optional<Point> find_depths();

  /// The nodes of a cell once it has shrunk.
  std::vector<Point> nodes_of(int index) const;

  /// The nodes of the prism under a triangle that reaches from depth(fan, 0) down to depth(fan, 1) at each of its fans.
  /// `inner` is `nodes_of` the triangle's cell.
  std::vector<Point> prism_nodes(const LayerDirections::Side &side, const std::vector<Point> &inner,
                                 const std::function<double(int fan, int end)> &depth) const;

  /// For each fan, the depth of the stacks there. It is 0 below the surface.
  std::vector<double> depths;
  /// The cells that lie in a body.
  std::vector<int> cells;
  /// For each cell of the complex, its faces that get layers.
  std::vector<std::vector<int>> layered_faces;

private:
  std::vector<int> fans_of(int cell) const;
  /// Gives each inner fan the mean shift of its neighbours, with more weight on the near ones.
  void follow_surface();
  /// Whether a shrunken cell and the stacks under its faces are sound.
  bool is_valid(int index) const;

  const CellComplex &complex;
  const LayerDirections &directions;
  const std::vector<LayerDirections::Fan> &fans;
  /// For each fan, how far it moves.
  std::vector<Point> shifts;
};
} // namespace heaviside
