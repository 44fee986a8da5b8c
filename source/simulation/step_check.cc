#include "simulation/step_check.h"

#include "base/text.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside
{
namespace
{
/// An error above this share of a column's scale makes a warning.
constexpr double tolerance = 0.02;
/// The error that the advice aims at.
constexpr double aim = 0.005;

bool is_square(const OutputRecord::Column &column)
{
  return column.kind != OutputRecord::voltage && column.kind != OutputRecord::current;
}
} // namespace

StepCheck::StepCheck(const ProblemInput &input, const Jumps &jumps, double time_step, double longest_step, Rerun rerun)
  : input(input)
  , jumps(jumps)
  , time_step(time_step)
  , longest_step(longest_step)
  , rerun(std::move(rerun))
{
}

void StepCheck::Finding::consider(double own_error, int own_row, std::size_t own_column, const OutputRecord &record)
{
  own_error /= is_square(record.columns[own_column]) ? 2 : 1;
  if (own_error > tolerance)
    last_poor_row = std::max(last_poor_row, own_row);
  if (own_error > error)
    std::tie(error, row, column) = std::tie(own_error, own_row, own_column);
}

/// Whether no jump lies in the two time steps before the row. Diffusion has no time scale of its own, so the first rows
/// after a jump have the same error whatever the time step.
bool StepCheck::is_settled(int row, double step) const
{
  return row > 2 && jumps.between((row - 2) * step, row * step).empty();
}

/// Whether the run may hold a free oscillation, in which alone the errors add up. That needs both kinds of energy, and
/// more of each than a time step loses.
bool StepCheck::may_ring(const OutputRecord &record) const
{
  std::vector<double> energies;
  double loss = 0;
  for (std::size_t column = 0; column < record.columns.size(); ++column)
    if (record.columns[column].kind == OutputRecord::energy)
      energies.push_back(record.peak(column));
    else if (record.columns[column].kind == OutputRecord::loss)
      loss += record.peak(column);
  std::array<bool, 2> is_stored = {energies[0] > 0.01 * energies[1] + loss * time_step,
                                   energies[1] > 0.01 * energies[0] + loss * time_step};
  for (const auto &[name, supply] : input.supplies())
    is_stored = {is_stored[0] || supply->elastance > 0, is_stored[1] || supply->inductance > 0};
  return is_stored[0] && is_stored[1];
}

/// Estimates the error from the rows alone, with the constants of BDF2: a third of the second difference, and for a
/// free oscillation the sum of a third of the third differences. A drive's own corners make the estimate too large.
StepCheck::Finding StepCheck::screen(const OutputRecord &record, double step) const
{
  const std::vector<double> scales = record.scales(record.end() * step);
  const bool adds_up = may_ring(record);
  Finding finding;
  for (std::size_t column = 0; column < scales.size(); ++column)
  {
    const auto second_difference = [&](int row)
    { return (record(row, column) - 2 * record(row - 1, column) + record(row - 2, column)) / scales[column]; };
    double sum = 0;
    for (int row = record.begin() + 2; row < record.end() && scales[column] > 0; ++row)
      if (is_settled(row, step) || record.columns[column].kind == OutputRecord::temperature_rise) // which cannot jump
      {
        if (adds_up && row > record.begin() + 2 && is_settled(row - 1, step) && !is_square(record.columns[column]))
          sum += std::abs(second_difference(row) - second_difference(row - 1)) / 3;
        finding.consider(std::max(sum, std::abs(second_difference(row)) / 3), row, column, record);
      }
  }
  // Between jumps that follow each other so closely, the rows tell nothing.
  for (int row = record.begin() + 1; row < record.end(); ++row)
    if (!is_settled(row, step) &&
        (row + 1 == record.end() ? row <= 2 : !jumps.between(row * step, (row + 1) * step).empty()))
      finding.last_poor_row = std::max(finding.last_poor_row, row);
  return finding;
}

/// Estimates the error by Richardson's extrapolation, from another run whose time step is `factor` times the run's own.
StepCheck::Finding StepCheck::compare(const OutputRecord &record, const OutputRecord &other, double factor) const
{
  const std::vector<double> scales = record.scales(record.end() * time_step);
  Finding finding;
  for (int row = std::max(record.begin(), 1); row < record.end() && row / factor < other.end(); ++row)
  {
    const bool is_last_before_jump =
        row + 1 == record.end() || !jumps.between(row * time_step, (row + 1) * time_step).empty();
    // A value that is infinite at the jump falls from row to row, and is left out. An energy is never infinite.
    const auto counts = [&](std::size_t column)
    {
      return is_last_before_jump || is_settled(row, time_step) || record.columns[column].kind >= OutputRecord::energy ||
             std::abs(record(row, column)) <= std::abs(record(row + 1, column));
    };
    if (const double same = row / factor; same == std::floor(same))
      for (std::size_t column = 0; column < scales.size(); ++column)
        if (scales[column] > 0 && counts(column))
          finding.consider(std::abs(record(row, column) - other(static_cast<int>(same), column)) /
                               (std::abs(1 - factor * factor) * scales[column]),
                           row, column, record);
  }
  return finding;
}

bool StepCheck::judge(OutputRecord record, bool is_repeatable) const
{
  const auto clear = [&](const Finding &finding, const std::string &method)
  {
    log_note("Time step: by " + method + ", the results' error is about " + to_per_cent(finding.error) +
             " of their peaks");
    return false;
  };
  const Finding suspicion = screen(record, time_step);
  if (suspicion.last_poor_row == 0)
    return clear(suspicion, "the differences between the rows");

  int n_steps = std::min(suspicion.last_poor_row + 10, record.end() - 1);
  log_note("Time step: the first " + std::to_string(n_steps) + " steps are taken again, to find their error");
  if (!is_repeatable)
    record = rerun(1, n_steps);
  // A run with twice the step costs a quarter of that with half the step. It may clear the run, but not condemn it.
  if (n_steps > 50)
    try
    {
      const Finding rough = compare(record, rerun(2, n_steps / 2), 2);
      if (rough.last_poor_row == 0)
        return clear(rough, "a run with twice the step");
      n_steps = std::min(n_steps, rough.last_poor_row + 2);
    }
    catch (const NotConverged &)
    {
      log_note("Time step: a run with twice the step does not converge");
    }

  const OutputRecord finer = rerun(0.5, 2 * n_steps);
  const Finding finding = compare(record, finer, 0.5);
  if (finding.last_poor_row == 0)
    return clear(finding, "a run with half the step");
  // An error as large as the result no longer grows with the step's square, but the differences still do.
  const double error =
      finding.error < 0.1 ? finding.error : std::max(2 * finding.error, 4 * screen(finer, time_step / 2).error);
  const OutputRecord::Column &column = record.columns[finding.column];
  log_warning("the time step of " + to_text(time_step) + " s is too long for the solution: at t = " +
              to_text(finding.row * time_step) + " s, " + column.name + " is off by about " +
              to_per_cent((is_square(column) ? 2 : 1) * finding.error) + " of its peak; set 'Time step = " +
              to_text(rounded_down(std::min(time_step * std::sqrt(aim / error), longest_step))) +
              "', or use the 'adaptive' integrator");
  return true;
}

bool warn_of_long_steps(const ProblemInput &input, const Schedule &schedule, const std::vector<Jumps::Signal> &signals,
                        const std::vector<double> &corners)
{
  const double dt = schedule.time_step;
  const int n_steps = std::min(schedule.n_steps, 5000);
  const Jumps jumps(signals, corners, input.hinted_times, dt, n_steps);
  const std::vector<double> telling = telling_times(input, jumps, dt / 4, n_steps * dt);
  // The worst miss so far, relative to its drive's peak, and the start of its time step.
  double worst = 0.05;
  std::optional<double> worst_time;
  for (const Jumps::Signal &signal : signals)
  {
    double peak = 0;
    std::pair<double, double> miss = {0, 0};
    for (int step = 0; step < n_steps; ++step)
    {
      // The integrators land on jumps and corners. The golden section keeps in step with no period.
      const double begin = (step + 1e-4) * dt;
      const double end = (step + 1 - 1e-4) * dt;
      const double first = signal(begin);
      const double last = signal(end);
      for (const double fraction : {0.236068, 0.381966, 0.618034})
      {
        const double value = signal(begin + fraction * (end - begin));
        peak = std::max({peak, std::abs(value), std::abs(first), std::abs(last)});
        if (jumps.next_after(begin) > end)
          miss = std::max(miss, {std::abs(value - first - fraction * (last - first)), step * dt});
      }
    }
    // A pulse may be far shorter still, and stand out above both ends of the step, or of its part between jumps.
    for (const double time : telling)
    {
      const double row = std::floor(time / dt) * dt;
      const std::vector<double> earlier = jumps.between(row, time);
      const double begin = earlier.empty() ? row : earlier.back();
      const double end = std::min(row + dt, jumps.next_after(time));
      const double value = std::abs(signal(time));
      peak = std::max(peak, value);
      double beside = 0;
      for (const double edge : {begin, end})
        for (const double side : {-1., 1.})
          beside = std::max(
              beside,
              std::abs(signal(jumps.drive_time(std::max(edge + side * (1e-12 * dt + 1e-14 * edge), 1e-12 * dt)))));
      miss = std::max(miss, {value - beside, row});
    }
    if (miss.first > (1 + 1e-9) * worst * peak)
    {
      worst = miss.first / peak;
      worst_time = miss.second;
    }
  }
  if (worst_time)
    log_warning("the time step of " + to_text(dt) + " s is too long for a drive: the step from t = " +
                to_text(*worst_time) + " s misses it by " + to_text(std::round(100 * worst)) +
                " % of its peak; shorten the 'Time step', or use the 'adaptive' integrator");
  return worst_time.has_value();
}
} // namespace heaviside
