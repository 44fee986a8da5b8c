#pragma once

#include "mesh/mesh.h"
#include "mesh/unstructured/cell_complex.h"

namespace heaviside
{
/// A mesh of tetrahedra and prisms. Every rank refines the whole mesh in the same way, and the result becomes the
/// coarse mesh. The cells are sorted by their paths in the nested dissection, and each rank owns one stretch of that
/// order. The mesh stays conforming, and is never coarsened.
class UnstructuredMesh : public Mesh
{
public:
  struct Cargo : Mesh::Cargo
  {
    /// Computes the `values` of a new cell from those of the old cell that it lies in. `corners` are the new cell's
    /// corners in the reference cell of the old one.
    virtual void fill(const double *old_values, const CoarseMesh::Cell &old_cell, const std::array<Point, 6> &corners,
                      const CoarseMesh::Cell &cell, double *values) const = 0;
  };

  UnstructuredMesh(CoarseMesh given, int global_refinements, Projection projection, bool is_only_checked);

  /// The indices of all coarse cells, rank after rank; and the rank that owns a coarse cell.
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
  bool restore(const std::vector<double> &share, const std::function<void()> &before_change) override;

private:
  /// The mesh in the form that can be cut. The first call makes it, and saves the input mesh.
  CellComplex &editable();
  /// Moves the new nodes on the boundaries onto the true surfaces, if those are known.
  void snap();
  /// Dissects the coarse mesh, and gives each rank its cells.
  void share_out();
  /// Sends each old cell's cargo to the ranks that own its pieces, and fills the pieces from it. `old_order` and
  /// `old_owners` are `order` and `owners` as they were for `old_mesh`.
  void carry(Cargo &cargo, const CoarseMesh &old_mesh, const std::vector<int> &old_order,
             const std::vector<int> &old_owners) const;

  Projection projection;
  bool is_only_checked;
  /// Both are empty as long as the coarse mesh is still the input mesh.
  std::optional<CoarseMesh> input;
  std::optional<CellComplex> complex;
  std::vector<int> order;
  std::vector<int> owners;
  std::vector<std::uint64_t> owned_paths;
};
} // namespace heaviside
