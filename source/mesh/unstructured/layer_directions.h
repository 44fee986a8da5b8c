#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Which faces get layers, and in which direction each of their vertices leads into its body.
///
/// A *fan* is a vertex as seen from within one body: the corners at that vertex of the cells that reach each other
/// without crossing a layered face. A *feature* is a face of a body that gets no layers but must stay where it is: a
/// terminal, a plane of symmetry, a named cut. A fan slides along its features. Where it cannot, those get layers too.
class LayerDirections
{
public:
  /// `layers` speaks of the cells and the entities of the input mesh.
  LayerDirections(const CellComplex &complex, const CoarseMesh &input, const Mesh::Layers &layers);

  struct Side
  {
    int cell;
    int face;
  };

  struct Fan
  {
    Point position{};
    /// The shift that takes it to a depth of about 1 below each of its layered faces; zero if it has none.
    Point direction{};
    bool is_on_surface = false;
    bool is_on_feature = false;
    /// The connected piece of a body that it belongs to.
    int piece = 0;
  };

  bool is_in_body(int cell) const { return bodies[complex.cells[cell].input_cell] >= 0; }
  int fan_at(int cell, int corner) const { return fan_of_corner[6 * cell + corner]; }
  /// The corners of a triangle, in the order in which a prism on it that leads into the body is right-handed.
  std::array<int, 3> corners_of(const Side &side) const;
  /// The fans at those corners.
  std::array<int, 3> fans_of(const Side &side) const;

  std::vector<Side> layered;
  std::vector<Side> features;
  std::vector<Fan> fans;
  /// A point of each body that can have no layers, since no direction leads inwards there.
  std::vector<Point> failures;

private:
  void find_features();
  void find_fans();
  /// Returns false if it had to change what gets layers.
  bool find_directions();

  const CellComplex &complex;
  const CoarseMesh &input;
  /// By input cell.
  std::vector<int> bodies;
  /// By input face. Features that lie in the same groups are of one kind; other faces are of kind -1.
  std::vector<bool> is_layered;
  std::vector<int> feature_kinds;
  std::vector<int> fan_of_corner;
};
} // namespace heaviside
