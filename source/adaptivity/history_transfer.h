#pragma once

#include "spaces/field_transfer.h"
#include "time/stepper.h"

namespace heaviside
{
/// Carries a transient's history to another mesh.
class HistoryTransfer
{
public:
  HistoryTransfer(const TwoStep &equations, History old_history);
  HistoryTransfer(const HistoryTransfer &) = delete;
  HistoryTransfer &operator=(const HistoryTransfer &) = delete;

  /// For the mesh to carry.
  Mesh::Cargo &cargo() { return transfer.cargo(); }

  /// On the new mesh, with Gauss's law restored in the insulators.
  History arrive(TwoStep &equations, double time_step);

private:
  std::vector<FieldTransfer::Field> list_fields(const TwoStep &equations);

  History history;
  /// Of each electric level: its value and its rate, taken apart.
  std::vector<std::array<FirstOrderLayout::Parts, 2>> electric;
  FieldTransfer transfer;
};
} // namespace heaviside
