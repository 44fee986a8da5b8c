#pragma once

#include "mesh/coarse_mesh.h"

#include <memory>

namespace heaviside
{
/// The refined mesh, distributed over the ranks by p4est.
///
/// A cell is a box in the unit cube of its coarse cell and takes its geometry from that cell's map, so refinement
/// keeps the curvature exactly.
class Mesh
{
public:
  struct Cell
  {
    int coarse = 0;
    /// How many cells of this size would span the coarse cell.
    int divisions = 1;
    /// Its place among them.
    std::array<int, 3> place{};
  };

  /// A numbering, across the ranks, of the (n + 1)³ points of a regular lattice in each cell.
  struct Lattice
  {
    /// Cell after cell, the first direction fastest. Each rank owns a range, in the order of the ranks.
    std::vector<int> numbers;
    int n_owned = 0;
  };

  /// A point in one of this rank's cells.
  struct CellPoint
  {
    int cell = 0;
    Point reference{};
  };

  Mesh(CoarseMesh coarse_mesh, int global_refinements);
  ~Mesh();

  const CoarseMesh &coarse() const { return coarse_mesh; }

  /// Those that this rank owns.
  const std::vector<Cell> &cells() const { return owned_cells; }
  int n_cells() const { return static_cast<int>(owned_cells.size()); }

  MappedPoint map(int cell, const Point &reference) const;

  /// At most one rank finds the position. On a face it falls to the same cell on any number of ranks.
  std::optional<CellPoint> locate(const Point &position) const;

  Lattice number_lattice(int n) const;

private:
  struct Forest;

  CoarseMesh coarse_mesh;
  std::unique_ptr<Forest> forest;
  std::vector<Cell> owned_cells;
};
} // namespace heaviside
