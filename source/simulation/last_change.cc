#include "simulation/last_change.h"

#include "base/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace heaviside
{
namespace
{
/// The largest change, relative to the largest value, with two digits.
std::string percentage(const std::vector<Complex> &before, const std::vector<Complex> &after)
{
  double change = 0;
  double size = 0;
  for (std::size_t index = 0; index < after.size(); ++index)
  {
    change = std::max(change, std::abs(after[index] - before[index]));
    size = std::max({size, std::abs(after[index]), std::abs(before[index])});
  }
  return change <= 1e-9 * size ? "0 %" : to_per_cent(change / size);
}
} // namespace

void LastChange::record(const Solution &solution, bool follows_refinement)
{
  const std::array<std::vector<Complex>, 3> before = std::exchange(values, {});
  for (const Solution::Terminal &terminal : solution.terminals())
  {
    values[0].push_back(terminal.voltage);
    values[1].push_back(terminal.current);
  }
  for (const Solution::Coil &coil : solution.coils())
  {
    values[0].push_back(coil.induced_voltage + coil.resistance * coil.current);
    values[1].push_back(coil.current);
  }
  for (const Solution::Loss &loss : solution.losses())
    values[2].emplace_back(loss.power);
  if (follows_refinement && before[2].size() == values[2].size())
    sentence = "In the last cycle of refinement, at " + to_text(solution.time_or_frequency()) +
               (solution.is_harmonic() ? " Hz" : " s") + ", the terminals' voltages changed by " +
               percentage(before[0], values[0]) + ", their currents by " + percentage(before[1], values[1]) +
               " and the losses by " + percentage(before[2], values[2]);
}
} // namespace heaviside
