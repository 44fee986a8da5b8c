#include "problem/jumps.h"

#include <algorithm>
#include <utility>

namespace heaviside
{
namespace
{
/// Each round of the search divides an interval into this many parts.
constexpr int n_parts = 16;
/// The smallest jump that counts, relative to the signal's largest value. A smaller one costs less than the
/// integrator's own error.
constexpr double smallest_jump = 1e-5;
/// The upper bound on `Jumps::resolution`, relative to the time step.
constexpr double coarsest_resolution = 2e-5;
/// Bounds the work on a drive that is nothing but jumps.
constexpr int deepest_search = 16;

/// How far rounding may move a waveform's jump from the corner that the waveform reports.
double blur(double corner, double time_step)
{
  return 1e-10 * time_step + 1e-14 * corner;
}

/// A part of an interval that may hold a jump.
struct Suspect
{
  double begin;
  double end;
  /// By how much its rise differs from the typical part's.
  double excess;
};

/// Finds the part of an interval in which the signal is least like a straight line. Raises `scale` to the largest
/// magnitude that it meets.
Suspect narrow(const Jumps::Signal &signal, double begin, double end, double &scale)
{
  const auto time = [&](int point) { return point == n_parts ? end : begin + (end - begin) * point / n_parts; };
  std::array<double, n_parts> rises{};
  double previous = signal(begin);
  for (int part = 0; part < n_parts; ++part)
  {
    const double value = signal(time(part + 1));
    scale = std::max({scale, std::abs(previous), std::abs(value)});
    rises[part] = value - std::exchange(previous, value);
  }
  std::array<double, n_parts> sorted = rises;
  std::sort(sorted.begin(), sorted.end());
  Suspect suspect{begin, end, 0};
  for (int part = 0; part < n_parts; ++part)
    if (const double excess = std::abs(rises[part] - sorted[n_parts / 2]); excess > suspect.excess)
      suspect = {time(part), time(part + 1), excess};
  return suspect;
}

/// Whether the signal at this time stands out against its values at the nearest points that a search would look at.
bool lies_in_pulse(const Jumps::Signal &signal, double begin, double time, double end, double scale)
{
  const double spacing = (end - begin) / n_parts;
  const double earlier = begin + std::floor((time - begin) / spacing) * spacing;
  const std::array beside = {signal(earlier), signal(earlier + spacing)};
  try
  {
    return std::abs(2 * signal(time) - beside[0] - beside[1]) > std::abs(beside[1] - beside[0]) + 1e-3 * scale;
  }
  catch (const InputError &)
  {
    return false; // such as sin(t - 1) / (t - 1), whose number is a hint
  }
}
} // namespace

Jumps::Jumps(const std::vector<Signal> &signals, const std::vector<double> &corners, const std::vector<double> &hints,
             double time_step, int n_steps, double longest_rise)
  : resolution(std::min(std::max({longest_rise / time_step, 1e-8, 1e-12 * n_steps}), coarsest_resolution))
{
  for (const Signal &signal : signals)
  {
    double scale = 0;
    for (int step = 1; step <= n_steps; ++step)
      scale = std::max(scale, std::abs(signal(step * time_step)));
    // Every run begins as after a jump, and a drive such as sin(t)/t need not exist at 0.
    auto hint = hints.begin();
    for (int step = 0; step < n_steps; ++step)
    {
      double begin = std::max<double>(step, resolution) * time_step;
      const double end = (step + 1) * time_step;
      for (; hint != hints.end() && *hint < end; ++hint)
        if (*hint > begin + resolution * time_step && *hint < end - resolution * time_step &&
            lies_in_pulse(signal, begin, *hint, end, scale))
          search(signal, std::exchange(begin, *hint), *hint, scale, 0);
      search(signal, begin, end, scale, 0);
    }
  }

  std::vector<Jump> found = std::exchange(jumps, {});
  for (const double corner : corners)
    if (corner > resolution * time_step)
      found.push_back({corner - blur(corner, time_step), corner + blur(corner, time_step)});
  std::sort(found.begin(), found.end(), [](const Jump &a, const Jump &b) { return a.before < b.before; });
  for (Jump &jump : found)
  {
    const double multiple = std::round(jump.before / time_step) * time_step;
    jump.time = std::abs(jump.before - multiple) <= resolution * time_step ? multiple : jump.before;
    if (!jumps.empty() && jump.time - jumps.back().time <= resolution * time_step)
      jumps.back().after = std::max(jumps.back().after, jump.after);
    else
      jumps.push_back(jump);
  }
}

void Jumps::search(const Signal &signal, double begin, double end, double &scale, int depth)
{
  // The excess of a smooth signal falls 256-fold with each subdivision, that of a corner 16-fold, a jump's not at all.
  Suspect suspect{begin, end, HUGE_VAL};
  double previous_excess = 0;
  for (int round = 0; std::pow(n_parts, -round) > resolution; ++round)
  {
    previous_excess = suspect.excess;
    suspect = narrow(signal, suspect.begin, suspect.end, scale);
    if (suspect.excess <= smallest_jump * scale)
      return;
  }
  if (suspect.excess < 0.2 * previous_excess)
    return;
  for (int round = 0; round < 10; ++round)
    if (const Suspect finer = narrow(signal, suspect.begin, suspect.end, scale); finer.excess > 0.99 * suspect.excess)
      suspect = finer;

  jumps.push_back({suspect.begin, suspect.end});
  if (depth < deepest_search && jumps.size() < 1000000)
  {
    search(signal, begin, suspect.begin, scale, depth + 1);
    search(signal, suspect.end, end, scale, depth + 1);
  }
}

std::vector<double> Jumps::between(double begin, double end) const
{
  std::vector<double> times;
  auto jump = std::partition_point(jumps.begin(), jumps.end(), [&](const Jump &one) { return one.time < begin; });
  for (; jump != jumps.end() && jump->time < end; ++jump)
    times.push_back(jump->time);
  return times;
}

double Jumps::next_after(double time) const
{
  const auto next = std::partition_point(jumps.begin(), jumps.end(), [&](const Jump &one) { return one.time <= time; });
  return next == jumps.end() ? HUGE_VAL : next->time;
}

double Jumps::drive_time(double time) const
{
  const auto next = std::partition_point(jumps.begin(), jumps.end(), [&](const Jump &one) { return one.time < time; });
  return std::min(next == jumps.begin() ? time : std::max(time, std::prev(next)->after),
                  next == jumps.end() ? HUGE_VAL : next->before);
}

namespace
{
bool follows_sinusoid(const Jumps::Signal &signal, double omega, double time)
{
  const Complex phasor(-signal(-constants::pi / omega), signal(-constants::pi / omega / 2));
  return std::abs(signal(time) - (phasor * std::polar(1., omega * time)).real()) <= smallest_jump * std::abs(phasor);
}
} // namespace

bool was_sinusoid(const Jumps::Signal &signal, double omega)
{
  for (int sample = 1; sample < 100; ++sample)
    if (!follows_sinusoid(signal, omega, -0.0619 * sample / omega))
      return false;
  return true;
}

bool is_continuous_at_zero(const Jumps::Signal &signal, double omega, double time_step)
{
  // A whole step ahead, so that a corner counts too.
  return follows_sinusoid(signal, omega, coarsest_resolution * time_step) && follows_sinusoid(signal, omega, time_step);
}

std::vector<double> drive_corners(const ProblemInput &input, double time_step, double end_time)
{
  std::vector<double> result;
  for (const Drive *drive : input.drives())
  {
    std::vector<double> times = drive->corners(end_time);
    std::sort(times.begin(), times.end());
    times.erase(
        std::unique(times.begin(), times.end(), [&](double a, double b) { return b - a <= 4 * blur(b, time_step); }),
        times.end());

    // For each corner: how far the drive leaves a straight line before the neighbouring corners, and how much its slope
    // changes.
    std::vector<double> deviations;
    std::vector<double> bends;
    double scale = 0;
    for (std::size_t index = 0; index < times.size(); ++index)
    {
      const double time = times[index];
      const double reach = std::min({time_step, index > 0 ? time - times[index - 1] : HUGE_VAL,
                                     index + 1 < times.size() ? times[index + 1] - time : HUGE_VAL}) /
                           2;
      const auto at = [&](double offset) { return (*drive)(std::max(time + offset, blur(0, time_step))); };
      const std::array values = {at(-reach), at(-blur(time, time_step)), at(blur(time, time_step)), at(reach)};
      deviations.push_back(std::abs(values[0] - values[1] - values[2] + values[3]) + std::abs(values[2] - values[1]));
      bends.push_back(deviations.back() / reach);
      scale = std::max({scale, std::abs(values[1]), std::abs(values[3])});
    }
    for (std::size_t index = 0; index < times.size(); ++index)
    {
      const auto has_rival = [&](std::size_t direction)
      {
        for (std::size_t other = index + direction;
             other < times.size() && std::abs(times[other] - times[index]) < 2.5 * time_step; other += direction)
          if (bends[other] > bends[index] / 4)
            return true;
        return false;
      };
      if (deviations[index] > 0.05 * scale || (deviations[index] > 1e-9 * scale && !has_rival(1) && !has_rival(-1)))
        result.push_back(times[index]);
    }
  }
  return result;
}

std::vector<double> telling_times(const ProblemInput &input, const Jumps &jumps, double reach, double end_time)
{
  // The times lie just beside the hints, since an expression may have no value at one of its own numbers.
  std::vector<double> times;
  for (const double hint : input.hinted_times)
    if (hint * (1 + 1e-13) < end_time)
      times.push_back(hint * (1 + 1e-13));
  for (const Drive *drive : input.drives())
    for (const double corner : drive->corners(end_time))
      if (corner > 0 && jumps.next_after(corner * (1 - 1e-12) - 1e-9 * reach) > corner)
        times.push_back(corner);
  std::vector<double> starts = jumps.between(0, end_time);
  starts.insert(starts.begin(), 0);
  starts.resize(std::min<std::size_t>(starts.size(), 10000));
  for (const double start : starts)
  {
    const double room = std::min({reach, (jumps.next_after(start) - start) / 2, end_time - start});
    for (int power = 0; power < 60; ++power)
      if (const double offset = room * std::pow(0.7, power); offset > 1e-12 * start)
        times.push_back(start + offset);
  }
  std::sort(times.begin(), times.end());
  return times;
}
} // namespace heaviside
