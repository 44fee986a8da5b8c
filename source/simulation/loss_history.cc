#include "simulation/loss_history.h"

namespace heaviside
{
void LossHistory::add_step(double time, const std::vector<Solution::Loss> &losses, bool is_abrupt)
{
  const bool counts = !is_abrupt && !last_losses.empty() && time > last_time;
  for (std::vector<double> *list : {&last_losses, &variations, &energies})
    list->resize(losses.size(), 0.);
  for (std::size_t index = 0; index < losses.size(); ++index)
  {
    variations[index] += counts ? std::abs(losses[index].power - last_losses[index]) : 0;
    energies[index] += counts ? (time - last_time) * (losses[index].power + last_losses[index]) / 2 : 0;
    last_losses[index] = losses[index].power;
  }
  last_time = time;
}

void LossHistory::exchange(Archive &archive)
{
  archive.scalars("loss history/time", last_time);
  archive.numbers("loss history/losses", last_losses);
  archive.numbers("loss history/variations", variations);
  archive.numbers("loss history/energies", energies);
}

std::vector<double> LossHistory::angular_frequencies(double least_energy) const
{
  std::vector<double> result;
  for (std::size_t index = 0; index < energies.size(); ++index)
    result.push_back(energies[index] > least_energy ? constants::pi / 4 * variations[index] / energies[index] : 0);
  return result;
}
} // namespace heaviside
