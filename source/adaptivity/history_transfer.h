#pragma once

#include "spaces/field_transfer.h"
#include "time/stepper.h"

namespace heaviside
{
/// Carries a transient's history, its last time levels, to another mesh.
class HistoryTransfer
{
public:
  HistoryTransfer(const TwoStep &equations, History old_history);
  HistoryTransfer(const HistoryTransfer &) = delete;
  HistoryTransfer &operator=(const HistoryTransfer &) = delete;

  /// The data that `Mesh::adapt` must carry from the old cells to the new ones.
  Mesh::Cargo &cargo() { return transfer.cargo(); }

  /// Returns the history on the new mesh, with Gauss's law restored in the insulators.
  History arrive(TwoStep &equations, double time_step);

private:
  std::vector<FieldTransfer::Field> list_fields(const TwoStep &equations);

  History history;
  /// The value and the rate of each electric time level, taken apart into the fields that they consist of.
  std::vector<std::array<FirstOrderLayout::Parts, 2>> electric;
  FieldTransfer transfer;
};
} // namespace heaviside
