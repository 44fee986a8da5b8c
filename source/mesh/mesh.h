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
    /// Coarsening stops there.
    int least_divisions = 1;

    /// Its place in its parent.
    std::array<int, 3> child_index() const { return {place[0] % 2, place[1] % 2, place[2] % 2}; }
    Point in_coarse(const Point &reference) const
    {
      const double width = 1. / divisions;
      return {(place[0] + reference[0]) * width, (place[1] + reference[1]) * width, (place[2] + reference[2]) * width};
    }
    Cell parent() const { return {coarse, divisions / 2, {place[0] / 2, place[1] / 2, place[2] / 2}}; }
  };

  /// Numbers that go with the cells when these are split, joined, or moved to another rank.
  class Cargo
  {
  public:
    virtual ~Cargo() = default;

    /// Each adds to numbers that begin as zeros.
    virtual void add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const = 0;
    virtual void add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const = 0;

    int cell_size = 0;
    /// Cell after cell.
    std::vector<double> values;
  };

  /// A numbering, across the ranks, of the (n + 1)³ points of a regular lattice in each cell.
  struct Lattice
  {
    /// Cell after cell, the first direction fastest. Each rank owns a range, in the order of the ranks.
    std::vector<int> numbers;
    int n_owned = 0;

    /// A cell that borders on a coarser one. Its parent shares faces or edges with such cells.
    struct Hanging
    {
      int cell;
      /// For the parent's lattice: their numbers on those faces and edges, and -1 elsewhere.
      std::vector<int> parent_numbers;
    };
    std::vector<Hanging> hanging;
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
  bool is_affine(int cell) const { return coarse_mesh.cells[owned_cells[cell].coarse].map.is_affine(); }

  /// At most one rank finds the position. On a face it falls to the same cell on any number of ranks.
  std::optional<CellPoint> locate(const Point &position) const;

  /// The entity of the coarse face in which a face (2 d + side) of a cell lies, or -1.
  int coarse_face(int cell, int face) const;

  /// By cell.
  std::vector<bool> lies_in(const GroupList &regions) const;
  Lattice number_lattice(int n) const;

  /// Refines the cells flagged 1 and coarsens the families flagged -1, keeps neighbours within one level of each
  /// other, and shares the cells out anew.
  void adapt(const std::vector<int> &flags, Cargo *cargo = nullptr);

  void keep_at_least_this_fine();

private:
  struct Forest;

  void list_cells();

  CoarseMesh coarse_mesh;
  std::unique_ptr<Forest> forest;
  std::vector<Cell> owned_cells;
};
} // namespace heaviside
