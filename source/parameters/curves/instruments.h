#pragma once

#include "parameters/curves/table.h"

// What oscilloscopes and data loggers write besides their samples. A setting is a name with a value, such as
// "Sample Interval,5e-06".

namespace heaviside::curves
{
/// Tektronix and Siglent write their settings into the first three columns, beside the rows. Empties those cells, and
/// returns the settings as lines of their own; none for a file of another form.
std::vector<Line> take_settings_beside_rows(std::vector<Line> &lines);

/// Keysight writes times without values where the screen reaches beyond the record. Removes those lines.
void drop_times_beyond_record(std::vector<Line> &lines);

/// Whether the line begins with a setting that instruments are known to write.
bool is_known_setting(const Line &line);

/// When the samples of a waveform were taken, in s.
struct Sampling
{
  double start = 0;
  /// The time between two samples; 0 if the file does not say.
  double interval = 0;
  /// A line that names the start or the interval without a value that can be read; null if there is none.
  const Line *unreadable = nullptr;
};

/// Reads the start, and the interval or the rate, from the settings in the preamble.
Sampling find_sampling(const Table &table, const Request &request);
} // namespace heaviside::curves
