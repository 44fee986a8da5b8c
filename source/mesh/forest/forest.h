#pragma once

#include "mesh/mesh.h"

namespace heaviside
{
/// A mesh of hexahedra that deal.II and p4est refine and distribute. Each coarse cell is the root of a tree, in which a
/// *parent* is split into eight *children*. Neighbours differ by at most one refinement level. A cell is a box in the
/// unit cube of its coarse cell, so refinement keeps the curvature exactly.
///
/// deal.II takes about 1 kB and 10 µs for each of its cells, the *leaves*. So until the mesh is adapted, each leaf
/// stands for a *block* of many cells, which follow each other in the order of the tree.
class Forest : public Mesh
{
public:
  struct Cargo : Mesh::Cargo
  {
    /// The first computes a child's values from its parent's, and the second a child's share of its parent's values.
    /// Both add to their last argument, which begins as zeros.
    virtual void add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const = 0;
    virtual void add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const = 0;
  };

  /// A numbering, across the ranks, of the (n + 1)³ points of a regular lattice in each cell.
  struct Lattice
  {
    /// The global number of each point, cell after cell, with the first direction running fastest. Each rank owns a
    /// range of `n_owned` numbers, and the ranges follow the order of the ranks.
    std::vector<int> numbers;
    int n_owned = 0;

    /// A cell that borders on a coarser one. The coarser cell then shares a whole face or edge with this cell's parent.
    struct Hanging
    {
      int cell;
      /// For each point of the parent's lattice: its number if it lies on such a shared face or edge, else -1.
      std::vector<int> parent_numbers;
    };
    std::vector<Hanging> hanging;
  };

  Forest(CoarseMesh input, int global_refinements);
  ~Forest() override;

  Lattice number_lattice(int n) const;

  bool has_parents() const override { return block_width > 1; }
  std::unique_ptr<Mesh> coarsened() const override;
  double distortion(int cell) const override;
  std::vector<std::uint64_t> paths() const override;
  int refinement_level(int cell) const override { return std::ilogb(owned_cells[cell].divisions); }
  double cells_a_refinement() const override { return 14; }
  void adapt(const std::vector<int> &flags, Mesh::Cargo *any_cargo) override;
  std::vector<double> state() const override;
  bool restore(const std::vector<double> &share, const std::function<void()> &before_change) override;

private:
  struct Trees;

  /// The same leaves with other blocks.
  Forest(const Forest &other, int block_width);

  /// Fills `owned_cells` from the leaves, and stores each leaf's index among this rank's as deal.II's user index.
  void list_cells();
  /// Refines the leaves until each is one cell. The cells may move to other ranks, and take `values` with them, of
  /// which each has `cell_size`.
  void dissolve_blocks(std::vector<double> &values, std::size_t cell_size);
  int block_size() const { return block_width * block_width * block_width; }

  std::shared_ptr<Trees> trees;
  /// How many cells a block has along each axis.
  int block_width = 1;
};
} // namespace heaviside
