#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// Tetrahedra and prisms in a form that is easy to cut and to move. Each cell remembers where it lies in the input
/// mesh, which holds the groups.
struct CellComplex
{
  /// The two vertices of an edge, or the two corners of a cell at which it ends.
  using Edge = std::array<int, 2>;

  struct Cell
  {
    Shape shape = Shape::tetrahedron;
    /// By corner.
    std::array<int, 6> vertices{};
    /// In metres, for the lattice of the complex's order. The Jacobian is positive.
    std::vector<Point> nodes;
    /// The input mesh's cell that it is part of; and by face, the input mesh's face that this lies in, or -1.
    int input_cell = 0;
    std::array<int, 5> input_faces{};
    /// Three of them halve its size.
    int bisections = 0;

    /// The cell that it lay in when `forget_parents` was last called, and its corners in that one's reference cell.
    int parent = 0;
    std::array<Point, 6> corners_in_parent{};

    const ReferenceCell &reference_cell() const { return ReferenceCell::of(shape); }
    int n_corners() const { return shape == Shape::prism ? 6 : 4; }
    CellMap map() const { return {shape, nodes}; }
    const std::vector<int> &rim(int face) const { return reference_cell().faces[face].rim; }
    /// The vertices at two corners, the lower first, so that all cells name their common edge alike.
    Edge edge(const Edge &corners) const
    {
      const auto [low, high] = std::minmax(vertices[corners[0]], vertices[corners[1]]);
      return {low, high};
    }
  };

  explicit CellComplex(const CoarseMesh &input);

  const Point &position(const Cell &cell, int corner) const
  {
    return cell.nodes[cell.reference_cell().corner_index(corner, order)];
  }

  /// The part of a cell whose corners are these points of its reference cell, and these vertices.
  Cell piece_of(const Cell &cell, Shape shape, const std::array<Point, 6> &corners,
                const std::array<int, 6> &vertices) const;

  /// Makes each cell its own parent.
  void forget_parents();

  void split_prisms();

  /// With the same cells and corners in the same order, and with the groups of the input.
  CoarseMesh to_coarse_mesh(const CoarseMesh &input) const;

  /// As a checkpoint stores it. `from_numbers` returns false, and changes nothing, if they do not fit the input.
  std::vector<double> to_numbers() const;
  bool from_numbers(const std::vector<double> &numbers, const CoarseMesh &input);

  int order = 1;
  int n_vertices = 0;
  std::vector<Cell> cells;
};

/// Where a lattice point of a tetrahedron or a prism lies between the corners.
struct CornerWeights
{
  CornerWeights(const ReferenceCell &cell, const LatticePoint &point, int order);

  /// The corners' functions there, times the square of the order. Cells that share the point agree on them.
  std::array<int, 6> weights{};
  /// The corners with a weight: the entity in whose interior the point lies.
  ReferenceCell::Corners support = 0;
};

/// For each cell, a number for each of its nodes. Cells that share a node give it the same number.
std::vector<std::vector<int>> number_nodes(const CellComplex &complex, int &n_nodes);
} // namespace heaviside
