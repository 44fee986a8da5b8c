#pragma once

#include "discretisation/discretisation.h"

namespace heaviside
{
/// How a lumped port's current crosses its gap.
struct GapLoad
{
  /// The current of one ampere from the minus ends to the plus end, in edge unknowns. It spreads over the sheets as in
  /// a resistive foil.
  Vector load;
  /// The share of each sheet. They add up to exactly 1.
  std::vector<double> shares;
};
GapLoad gap_load(const Discretisation &discretisation, const std::vector<PortSheets::Gap> &gaps);

/// The field of one volt across a cut, in edge unknowns. It is a gradient within the conductor's cells before the cut,
/// and zero in its others.
Vector cut_field(const Space &space, const PortSheets &sheets);

/// For each terminal, the current of one ampere that returns to it through space, in edge unknowns; zero if its current
/// returns otherwise. It is the gradient of the potential of uniform sources on the contacts, and so has no curl.
std::vector<Vector> return_loads(const Discretisation &discretisation);
} // namespace heaviside
