#include "problem/pulses.h"

#include <algorithm>

namespace heaviside
{
Pulses::Pulses(const std::vector<Jumps::Signal> &signals, double end_time, int n_samples)
{
  const double spacing = end_time / n_samples;
  for (const Jumps::Signal &signal : signals)
  {
    std::vector<double> samples(n_samples);
    int strongest = 0;
    double integral = 0;
    for (int index = 0; index < n_samples; ++index)
    {
      samples[index] = signal((index + 0.5) * spacing);
      integral += spacing * std::abs(samples[index]);
      strongest = std::abs(samples[index]) > std::abs(samples[strongest]) ? index : strongest;
    }
    if (integral == 0)
      continue;
    peaks.push_back({(strongest + 0.5) * spacing, integral / std::abs(samples[strongest])});
    find_turns(samples, spacing, std::abs(samples[strongest]));
  }
  std::sort(fences.begin(), fences.end());
  for (auto later = fences.rbegin(); later != fences.rend() && later + 1 != fences.rend(); ++later)
    (later + 1)->second = std::min((later + 1)->second, later->second);
}

void Pulses::find_turns(const std::vector<double> &samples, double spacing, double largest)
{
  const double noise = 1e-5 * largest;
  std::vector<int> turns = {0};
  double direction = 0;
  for (int index = 1; index < static_cast<int>(samples.size()); ++index)
    if (const double change = samples[index] - samples[turns.back()]; change * direction > 0)
      turns.back() = index;
    else if (std::abs(change) > noise)
    {
      turns.push_back(index);
      direction = change;
    }

  for (std::size_t turn = 1; turn + 1 < turns.size(); ++turn)
  {
    const auto depth = [&](int index) { return std::abs(samples[index] - samples[turns[turn]]); };
    const double prominence = std::min(depth(turns[turn - 1]), depth(turns[turn + 1]));
    int last = turns[turn];
    while (depth(last + 1) < 0.1 * prominence)
      ++last;
    fences.emplace_back((turns[turn] + 0.25) * spacing, (last + 0.5) * spacing);
  }
}

double Pulses::horizon(double time) const
{
  const auto next = std::upper_bound(fences.begin(), fences.end(), std::pair(time, HUGE_VAL));
  return next == fences.end() ? HUGE_VAL : next->second;
}
} // namespace heaviside
