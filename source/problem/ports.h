#pragma once

#include "problem/boundaries.h"
#include "problem/media.h"

namespace heaviside
{
/// A terminal, a lumped port or a coil whose voltage is given, but whose current the fields need. That is an unknown.
///
/// A wire with two such terminals may have 1e10 Ω to the ground and 1e-5 Ω between its ends, and the one number would
/// drown the other. So the unknowns are *modes*: a current through one port that comes back through the best
/// conductors, and through those other ports that it needs to close its loop.
struct Port
{
  std::string name;
  const Supply *supply = nullptr;
  /// One of these two is an index into the input's terminals or coils, and the other is -1.
  int terminal = -1;
  int coil = -1;

  /// A share in a loop: the index of a port or a terminal, and 1 or -1 for the sense of the current through it.
  using Legs = std::vector<std::pair<int, int>>;
  /// The other ports in this port's mode. The ground, which is all terminals with a given voltage, needs none.
  Legs way_back;
  /// Whether the mode's loop has a gap that no conductor bridges; and whether it runs through perfect conductors alone.
  bool is_isolated = false;
  bool is_lossless = false;
  /// The terminals whose given current passes this port, as far as the modes do not say otherwise.
  Legs drained;
};

/// Returns the terminals' ports and then the coils', each in the order of the .prm file.
std::vector<Port> find_ports(const ProblemInput &input, const CoarseMesh &mesh, const Media &media,
                             const Boundaries &boundaries);

/// The sum of the terminals' voltages round each port's mode. It is 0 for a coil.
std::vector<Complex> voltages_of_modes(const std::vector<Port> &ports, const std::function<Complex(int)> &of_terminal);

/// In the static limit an isolated mode carries no current, but has brought a charge. The mode's unknown is that charge
/// times this rate, in 1/s, which also stands for d/dt in the series capacitors.
constexpr double vanishing_rate = 1e-30;
} // namespace heaviside
