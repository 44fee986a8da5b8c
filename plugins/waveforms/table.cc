#include <heaviside/base/log.h>
#include <heaviside/parameters/curve.h>
#include <heaviside/problem/drive.h>

#include <algorithm>
#include <cmath>

namespace
{
using namespace heaviside;

/// A waveform from a curve file, whose rows hold the time in s and the value. It is linear between the rows, and
/// constant before the first and after the last. Two rows with the same time are a jump.
class WaveformTable : public Waveform
{
public:
  explicit WaveformTable(Parameters &parameters)
    : rows(read_waveform(parameters))
    , has_delay(parameters.is_set("Delay"))
    , has_stated_times(parameters.is_set("Time unit") || parameters.is_set("Sample interval"))
  {
    const double delay =
        parameters.number("Delay", "s", "A time that is added to every time of the file; it may be negative.", 0.);
    for (CurvePoint &row : rows)
      row.x += delay;
    if (!rows.empty() && !has_delay)
      warn_of_lost_beginning();
  }

  /// At the time of a jump, this returns the value before the jump.
  double value(double time) const override
  {
    const auto next = std::partition_point(rows.begin(), rows.end(), [&](const auto &row) { return row.x < time; });
    if (next == rows.begin())
      return rows.front().y;
    const CurvePoint &previous = next[-1];
    if (next == rows.end())
      return previous.y;
    return previous.y + (next->y - previous.y) * ((time - previous.x) / (next->x - previous.x));
  }

  std::vector<double> corners(double end_time) const override
  {
    warn_if_unfit_for(end_time);
    std::vector<double> times;
    for (const CurvePoint &row : rows)
      if (row.x >= 0 && row.x <= end_time && (times.empty() || row.x > times.back()))
        times.push_back(row.x);
    return times;
  }

private:
  /// Warns if the waveform changes before t = 0, where a run begins: an oscilloscope puts t = 0 at its trigger, in the
  /// middle of an edge. Changes of up to 5 % of the peak count as noise.
  void warn_of_lost_beginning() const
  {
    const CurvePoint &first = rows.front();
    double peak = 0;
    double early_change = std::abs(value(0) - first.y);
    for (const CurvePoint &row : rows)
    {
      peak = std::max(peak, std::abs(row.y));
      if (row.x < 0)
        early_change = std::max(early_change, std::abs(row.y - first.y));
    }
    if (early_change > 0.05 * peak)
      log_warning(first.location.file + ": the waveform changes before t = 0, where a run begins: it is " +
                  to_text(first.y) + " at " + to_text(first.x) + " s and already " + to_text(value(0)) +
                  " at t = 0; set 'Delay = " + to_text(-first.x) +
                  "' to run all of it, or 'Delay = 0' to cut it there");
  }

  /// Warns if the file's times do not fit the run. A logger may count its times from any moment, and whole numbers in a
  /// file without units may count samples or microseconds.
  void warn_if_unfit_for(double end_time) const
  {
    if (rows[0].x > end_time && !has_delay)
      log_warning(rows[0].location.file + ": the waveform begins at " + to_text(rows[0].x) +
                  " s, after the run's end; set 'Delay = " + to_exact_text(-rows[0].x) + "' to begin it at t = 0");
    const auto is_whole = [](const CurvePoint &row) { return row.x == std::round(row.x); };
    if (rows.size() > 2 && end_time < 1e-3 * (rows[1].x - rows[0].x) &&
        std::all_of(rows.begin(), rows.end(), is_whole) && !has_stated_times)
      log_warning(rows[0].location.file + ": its first rows lie " + to_text(rows[1].x - rows[0].x) +
                  " s apart, but the run ends at " + to_text(end_time) +
                  " s; set 'Time unit', or 'Sample interval' if the first column counts the samples");
  }

  std::vector<CurvePoint> rows;
  bool has_delay;
  bool has_stated_times;
};

HEAVISIDE_REGISTER(Waveform, WaveformTable, "table",
                   "A measured waveform: straight between its rows, and constant before the first and after the last.");
} // namespace
