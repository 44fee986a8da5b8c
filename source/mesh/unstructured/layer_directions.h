#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Decides which faces get layers of prisms (the *layered* faces), and in which direction each of their vertices moves
/// into its body to make room for them.
///
/// A *fan* is a vertex as seen from within one body: the corners at that vertex of the cells that reach each other
/// without crossing a layered face. A *feature* is a face of a body that gets no layers but must stay where it is: a
/// terminal, a plane of symmetry, a named cut. A fan slides along its features. Where it cannot, those get layers too.
class LayerDirections
{
public:
  /// The indices in `layers` are those of the cells and the entities of the input mesh.
  LayerDirections(const CellComplex &complex, const CoarseMesh &input, const Mesh::Layers &layers);

  /// A face as seen from one cell: the cell's index in the complex, and the face's index in that cell.
  struct Side
  {
    int cell;
    int face;
  };

  struct Fan
  {
    Point position{};
    /// The shift that takes the fan to a depth of about 1 below each of its layered faces. It is zero if the fan has
    /// none.
    Point direction{};
    /// Whether the fan lies on a layered face, and whether it lies on a feature.
    bool is_on_surface = false;
    bool is_on_feature = false;
    /// The connected piece of a body that the fan belongs to.
    int piece = 0;
  };

  bool is_in_body(int cell) const { return bodies[complex.cells[cell].input_cell] >= 0; }
  int fan_at(int cell, int corner) const { return fan_of_corner[6 * cell + corner]; }
  /// The corners of a triangle, in the order in which a prism on it that leads into the body is right-handed.
  std::array<int, 3> corners_of(const Side &side) const;
  /// The fans at those corners.
  std::array<int, 3> fans_of(const Side &side) const;

  /// The layered faces and the features, each as seen from its cell in a body.
  std::vector<Side> layered;
  std::vector<Side> features;
  std::vector<Fan> fans;
  /// A point of each body that can have no layers, since no direction leads inwards there.
  std::vector<Point> failures;

private:
  void find_features();
  void find_fans();
  /// Sets the direction of each fan. If a fan has no good direction, its features become layered faces, or else its
  /// piece of body is given up. The result is then false, and the fans must be found anew.
  bool find_directions();

  const CellComplex &complex;
  const CoarseMesh &input;
  /// For each cell of the input mesh, its body, or -1 if it gets no layers.
  std::vector<int> bodies;
  /// For each face of the input mesh: whether it is layered, and its *kind*. Faces that lie in the same boundaries and
  /// border on the same regions are of one kind. A face of kind -1 does neither, and is no feature.
  std::vector<bool> is_layered;
  std::vector<int> feature_kinds;
  /// The fan of corner k of cell c stands at 6 c + k. It is -1 outside the bodies.
  std::vector<int> fan_of_corner;
};
} // namespace heaviside
