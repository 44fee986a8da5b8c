#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Carries real fields from a mesh to its adapted successor. It packs them into a cargo with equally many values for
/// each cell, `Mesh::adapt` moves the cargo, and `unpack` turns it into fields on the new space.
class FieldTransfer
{
public:
  using Kind = FieldKind;

  struct Field
  {
    Kind kind;
    Vector *vector;
  };

  /// Packs the fields. Each must have its full size: an empty Vector, which elsewhere stands for zero, will not do.
  /// Fields of samples hold the quadrature points of `sampled_cells`.
  FieldTransfer(const Space &space, const std::vector<int> &sampled_cells, std::vector<Field> packed_fields);

  /// Overwrites the fields once the mesh has changed. The arguments belong to the new mesh.
  void unpack(const Space &space, const std::vector<int> &sampled_cells) const;

  /// The cargo to hand to `Mesh::adapt`.
  Mesh::Cargo &cargo() { return *freight; }

private:
  std::vector<Field> fields;
  std::unique_ptr<Mesh::Cargo> freight;
};
} // namespace heaviside
