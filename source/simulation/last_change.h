#pragma once

#include <heaviside/output/solution.h>

namespace heaviside
{
/// Tells how far the last refinement has moved the results, which is the plainest sign of how far they may be trusted.
class LastChange
{
public:
  /// Records the solution of a cycle. It `follows_refinement` if it solves the previous cycle's problem on a new mesh.
  void record(const Solution &solution, bool follows_refinement);

  /// The sentence for the log.
  const std::string &text() const { return sentence; }

private:
  /// The terminals' and coils' voltages, their currents, and the losses.
  std::array<std::vector<Complex>, 3> values;
  std::string sentence = "The mesh was not refined, so no two cycles can be compared";
};
} // namespace heaviside
