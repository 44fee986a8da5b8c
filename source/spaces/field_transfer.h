#pragma once

#include "spaces/space.h"

namespace heaviside
{
/// Carries real fields from one mesh to the next, as so many numbers a cell.
class FieldTransfer
{
public:
  using Kind = FieldKind;

  struct Field
  {
    Kind kind;
    Vector *vector;
  };

  /// Packs the fields, of which none may be the zero of no size. Samples are those of the listed cells.
  FieldTransfer(const Space &space, const std::vector<int> &sampled_cells, std::vector<Field> packed_fields);

  /// Overwrites the fields, once the mesh has changed.
  void unpack(const Space &space, const std::vector<int> &sampled_cells) const;

  /// For the mesh to carry.
  Mesh::Cargo &cargo() { return *freight; }

private:
  std::vector<Field> fields;
  std::unique_ptr<Mesh::Cargo> freight;
};
} // namespace heaviside
