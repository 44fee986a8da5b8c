#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// Tetrahedra and prisms. Every rank refines the whole mesh in the same way, and owns a stretch of its nested
/// dissection. It stays conforming, and is never coarsened.
class UnstructuredMesh : public Mesh
{
public:
  struct Cargo : Mesh::Cargo
  {
    /// Gives a new cell its numbers. `corners` are the cell's own, in the reference cell of the old one that it lies
    /// in.
    virtual void fill(const double *old_values, const CoarseMesh::Cell &old_cell, const std::array<Point, 6> &corners,
                      const CoarseMesh::Cell &cell, double *values) const = 0;
  };

  UnstructuredMesh(CoarseMesh given, int global_refinements, Projection projection, bool is_only_checked);

  /// All coarse cells, rank after rank, and the rank of each.
  const std::vector<int> &cell_order() const { return order; }
  int owner(int coarse_cell) const { return owners[coarse_cell]; }

  const CoarseMesh &input_mesh() const override { return input ? *input : coarse_mesh; }
  double distortion(int /*cell*/) const override { return 0; }
  std::vector<std::uint64_t> paths() const override { return owned_paths; }
  int refinement_level(int cell) const override
  {
    return complex ? complex->cells[owned_cells[cell].coarse].bisections / 3 : 0;
  }
  double cells_a_refinement() const override { return 30; }
  void adapt(const std::vector<int> &flags, Mesh::Cargo *cargo) override;
  bool takes_layers() const override { return true; }
  void add_layers(const Layers &layers) override;
  std::vector<double> state() const override;
  bool restore(const std::vector<double> &state, const std::function<void()> &before_change) override;

private:
  /// Keeps the input mesh, when it is about to be changed for the first time.
  CellComplex &editable();
  void snap();
  void share_out();
  /// `old_order` and `old_owners` are as they were for `old_mesh`.
  void carry(Cargo &cargo, const CoarseMesh &old_mesh, const std::vector<int> &old_order,
             const std::vector<int> &old_owners) const;

  Projection projection;
  bool is_only_checked;
  /// There are none while the coarse mesh is the input mesh.
  std::optional<CoarseMesh> input;
  std::optional<CellComplex> complex;
  std::vector<int> order;
  std::vector<int> owners;
  std::vector<std::uint64_t> owned_paths;
};
} // namespace heaviside
