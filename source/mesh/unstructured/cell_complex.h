#pragma once

#include "mesh/coarse_mesh.h"

namespace heaviside
{
/// A mesh of tetrahedra and prisms in a form that is easy to cut and to move: each cell has its own copy of its nodes,
/// and cells share only the numbers of their vertices. Each cell remembers where it lies in the *input mesh*, the
/// coarse mesh before any refinement, which holds the regions and boundaries.
struct CellComplex
{
  /// The two vertices of an edge, or the two corners of a cell at which it ends.
  using Edge = std::array<int, 2>;

  struct Cell
  {
    Shape shape = Shape::tetrahedron;
    /// The vertex at each corner. A tetrahedron uses the first four.
    std::array<int, 6> vertices{};
    /// The positions in metres of the lattice points of the complex's `order`. The Jacobian is positive.
    std::vector<Point> nodes;
    /// The cell of the input mesh that this cell is part of. For each of its faces, the face of the input mesh that it
    /// lies in, or -1.
    int input_cell = 0;
    std::array<int, 5> input_faces{};
    /// How many bisections led from the input cell to this one. Three of them halve a cell's size.
    int bisections = 0;

    /// The cell that this one lay in when `forget_parents` was last called, and this one's corners in the reference
    /// cell of that parent.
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

  /// The position of a cell's corner.
  const Point &position(const Cell &cell, int corner) const
  {
    return cell.nodes[cell.reference_cell().corner_index(corner, order)];
  }

  /// Cuts a piece out of a cell. The piece has its `corners` at these points of the cell's reference cell, and these
  /// `vertices` there.
  Cell piece_of(const Cell &cell, Shape shape, const std::array<Point, 6> &corners,
                const std::array<int, 6> &vertices) const;

  /// Makes each cell its own parent.
  void forget_parents();

  /// Cuts every prism into three tetrahedra.
  void split_prisms();

  /// The complex as a coarse mesh, with its cells and their corners in the same order, and with the groups of the input
  /// mesh.
  CoarseMesh to_coarse_mesh(const CoarseMesh &input) const;

  /// Convert the complex to and from the numbers that a checkpoint stores. `from_numbers` returns false, and changes
  /// nothing, if they do not fit the input mesh.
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

  /// The value of each corner's function at the point, times the square of the order, which makes it a whole number.
  /// Cells that share the point agree on the weights of their common vertices.
  std::array<int, 6> weights{};
  /// The corners whose weight is not 0. They are those of the entity in whose interior the point lies.
  ReferenceCell::Corners support = 0;
};

/// For each cell, a number for each of its nodes. Cells that share a node give it the same number.
std::vector<std::vector<int>> number_nodes(const CellComplex &complex, int &n_nodes);
} // namespace heaviside
