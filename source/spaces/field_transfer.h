#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Carries real fields from one mesh to the next, as so many numbers a cell.
///
/// An edge field keeps its line integrals: exactly under refinement, and along the parent's subgrid under coarsening.
/// So its curl keeps its fluxes, and stays solenoidal. Samples are interpolated, or projected with their integral kept.
class FieldTransfer : public Mesh::Cargo
{
public:
  enum class Kind
  {
    edges,
    scalar_samples,
    vector_samples
  };

  struct Field
  {
    Kind kind;
    Vector *vector;
  };

  /// Packs the fields, of which none may be the zero of no size. Samples are those of the listed cells.
  FieldTransfer(const Space &space, const std::vector<int> &sampled_cells, std::vector<Field> packed_fields);

  /// Overwrites the fields, once the mesh has changed.
  void unpack(const Space &space, const std::vector<int> &sampled_cells) const;

  void add_child(const double *parent, const std::array<int, 3> &child_index, double *child) const override;
  void add_to_parent(const double *child, const std::array<int, 3> &child_index, double *parent) const override;

private:
  using Matrix = Element::Matrix;

  /// Along one axis, for the lower and the upper child.
  struct Matrices
  {
    std::array<Matrix, 2> lagrange;
    std::array<Matrix, 2> histopolation;
    std::array<Matrix, 2> gauss;
  };

  int size_of(Kind kind) const;
  void add_mapped(const Matrices &matrices, const double *from, const std::array<int, 3> &child_index,
                  double *to) const;

  std::vector<Field> fields;
  int n_edges;
  int n_points;
  Matrices down;
  Matrices up;
};
} // namespace heaviside
