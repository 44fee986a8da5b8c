#include "problem/pulses.h"

#include <algorithm>

namespace heaviside
{
namespace
{
/// Returns further times to sample round each spike. A sample that stands far above both its neighbours lies on the
/// flank of a pulse that is narrower than their spacing.
std::vector<double> times_within_spikes(const std::vector<double> &samples, const std::vector<double> &times)
{
  constexpr int n_parts = 256;
  std::vector<double> result;
  for (std::size_t index = 1; index + 1 < times.size() && result.size() < 1000000; ++index)
  {
    const auto rise = [&](std::size_t from, std::size_t to) { return std::abs(samples[to] - samples[from]); };
    const bool is_turn = samples[index] > std::max(samples[index - 1], samples[index + 1]) ||
                         samples[index] < std::min(samples[index - 1], samples[index + 1]);
    const std::size_t before = index - std::min<std::size_t>(index, 2);
    const std::size_t after = std::min(index + 2, times.size() - 1);
    if (is_turn && std::min(rise(before, before + 1), rise(after - 1, after)) <
                       0.1 * std::max(rise(index - 1, index), rise(index, index + 1)))
      for (int part = 0; part < n_parts; ++part)
        result.push_back(times[index - 1] + (part + 0.5) / n_parts * (times[index + 1] - times[index - 1]));
  }
  std::sort(result.begin(), result.end());
  return result;
}

std::vector<double> merged(const std::vector<double> &first, const std::vector<double> &second)
{
  std::vector<double> result(first.size() + second.size());
  std::merge(first.begin(), first.end(), second.begin(), second.end(), result.begin());
  return result;
}
} // namespace

Pulses::Pulses(const std::vector<Jumps::Signal> &signals, const Jumps &jumps, double end_time, int n_samples,
               const std::vector<double> &further_times)
{
  std::vector<double> common_times(n_samples);
  for (int index = 0; index < n_samples; ++index)
    common_times[index] = (index + 0.5) * end_time / n_samples;
  common_times = merged(common_times, further_times);
  for (const Jumps::Signal &signal : signals)
  {
    const auto sample = [&](std::vector<double> values)
    {
      for (double &value : values)
        value = signal(jumps.drive_time(value));
      return values;
    };
    std::vector<double> times = common_times;
    std::vector<double> samples = sample(times);
    if (const std::vector<double> more = times_within_spikes(samples, times); !more.empty())
      samples = sample(times = merged(times, more));

    std::size_t strongest = 0;
    double integral = 0;
    for (std::size_t index = 0; index < times.size(); ++index)
    {
      // The lesser of two samples counts, so that a sample at the end of a pulse does not fill the pause after it.
      if (index > 0)
        integral +=
            (times[index] - times[index - 1]) * std::min(std::abs(samples[index - 1]), std::abs(samples[index]));
      strongest = std::abs(samples[index]) > std::abs(samples[strongest]) ? index : strongest;
    }
    if (samples[strongest] == 0)
      continue;
    if (integral > 0)
      peaks.push_back({jumps.drive_time(times[strongest]), integral / std::abs(samples[strongest])});
    find_turns(samples, times, std::abs(samples[strongest]));
  }
  std::sort(fences.begin(), fences.end());
  for (auto later = fences.rbegin(); later != fences.rend() && later + 1 != fences.rend(); ++later)
    (later + 1)->second = std::min((later + 1)->second, later->second);
}

void Pulses::find_turns(const std::vector<double> &samples, const std::vector<double> &times, double largest)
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
    fences.emplace_back(0.75 * times[turns[turn]] + 0.25 * times[turns[turn] - 1], times[last]);
  }
}

double Pulses::horizon(double time) const
{
  const auto next = std::upper_bound(fences.begin(), fences.end(), std::pair(time, HUGE_VAL));
  return next == fences.end() ? HUGE_VAL : next->second;
}
} // namespace heaviside
