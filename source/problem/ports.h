#pragma once

#include "problem/boundaries.h"
#include "problem/media.h"

namespace heaviside
{
/// A terminal behind a series circuit, or a coil under a voltage. Its current is an unknown.
///
/// A wire with two such terminals may have 1e10 Ω to the ground and 1e-5 Ω between its ends, and the one number would
/// drown the other. So the unknowns are *modes*: the current that enters at a port and leaves at its parent, which is
/// the port, or else the ground, that the best conductor joins it to.
struct Port
{
  std::string name;
  const Supply *supply = nullptr;
  /// One of these two is an index into the input's terminals or coils, and the other is -1.
  int terminal = -1;
  int coil = -1;
  /// The index of the parent port, or -1 for the ground, which is all terminals with a given voltage. A coil has no
  /// parent.
  int parent = -1;
  /// Whether no conductor joins the port to its parent.
  bool is_isolated = false;
  /// Terminals whose given current leaves through this port, as far as the modes do not say otherwise.
  std::vector<int> drained;
};

/// Returns the terminals' ports and then the coils', each in the order of the .prm file.
std::vector<Port> find_ports(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                             const Boundaries &boundaries);

/// In the static limit an isolated mode carries no current, but has brought a charge. The mode's unknown is that charge
/// times this rate, in 1/s, which also stands for d/dt in the series capacitors.
constexpr double vanishing_rate = 1e-30;
} // namespace heaviside
