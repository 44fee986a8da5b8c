#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// Hands the losses of the walls to the heat model. The loss of a face heats the heated cells that have it, evenly and
/// in equal shares.
class WallHeating
{
public:
  /// Warns of a lossy wall that touches no heated material.
  explicit WallHeating(const Discretisation &discretisation);

  /// The fields whose squares make up one term's loss, each with its weight.
  using LossyFields = std::function<std::vector<std::pair<double, Vector>>(int term)>;

  /// The loss in W/m³ at the points of the variable cells. Every rank must call this.
  Vector loss_density(const LossyFields &fields_of) const;

private:
  const Discretisation &discretisation;
  /// For each wall that heats: the index of its term, and its faces' matrices in the heated cells.
  std::vector<std::pair<int, AssemblyTerm>> walls;
};
} // namespace heaviside
