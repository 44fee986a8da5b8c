#pragma once

#include "mesh/mesh.h"

namespace heaviside
{
/// Hexahedra, refined and distributed by p4est. Each cell is split into eight, and neighbours stay within one level of
/// each other. A cell is a box in the unit cube of its coarse cell, so refinement keeps the curvature exactly.
class Forest : public Mesh
{
public:
  struct Cargo : Mesh::Cargo
  {
    /// Each adds to numbers that begin as zeros.
    virtual void add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const = 0;
    virtual void add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const = 0;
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

  Forest(CoarseMesh input, int global_refinements);
  ~Forest() override;

  Lattice number_lattice(int n) const;

  double distortion(int cell) const override;
  std::vector<std::uint64_t> paths() const override;
  int refinement_level(int cell) const override { return std::ilogb(owned_cells[cell].divisions); }
  double cells_a_refinement() const override { return 14; }
  void adapt(const std::vector<int> &flags, Mesh::Cargo *any_cargo) override;
  std::vector<double> state() const override;
  bool restore(const std::vector<double> &state, const std::function<void()> &before_change) override;

private:
  struct Trees;

  void list_cells();

  std::unique_ptr<Trees> trees;
};
} // namespace heaviside
