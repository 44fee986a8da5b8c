#pragma once

#include "problem/media.h"

namespace heaviside
{
/// Where a lumped port through sheets meets the conductors.
struct PortSheets
{
  /// A connected sheet across a gap, and the entities of its rim that lie on either conductor.
  struct Gap
  {
    std::vector<int> faces;
    std::vector<int> plus_end;
    std::vector<int> minus_end;
  };
  /// The port has gaps, or it is a cut.
  std::vector<Gap> gaps;

  /// The faces of a cut, and the conductor's coarse cells that touch it from its minus side. The port's current passes
  /// from those cells through the cut.
  std::vector<int> cut;
  std::vector<int> cells_before_cut;
};

/// The terminals, the contacts and the perfect conductors, together the *metal*.
struct Metal
{
  /// For each entity, the one that stands for its connected piece of metal, or -1.
  std::vector<int> pieces;
  /// The entities of the terminals that have a given voltage, and of infinity.
  std::vector<int> grounded;
};

/// Finds the ends of a port's sheets, or the sides of its cut. Refuses a sheet that has no two ends, or is shorted.
///
/// The plus end of one sheet lies on the conductor that is not grounded, or else on the smaller one. If those are
/// equal, it is the shorter end, or else the one with the higher coordinates. The current crosses a cut in the
/// direction of the axis that is nearest to its normal.
PortSheets find_sheets(const TerminalInput &port, const CoarseMesh &mesh, const Media &media, const Metal &metal);

/// For each entity, the number of the conductor that it lies on, or -1. The conductors are the connected pieces of the
/// metal and of the parts of the first `n_contrast_ranks` contrast ranks.
std::vector<int> conductors_up_to_rank(const CoarseMesh &mesh, const Media &media, const std::vector<int> &metal_pieces,
                                       int n_contrast_ranks);
} // namespace heaviside
