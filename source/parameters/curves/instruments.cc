#include "parameters/curves/instruments.h"

#include "base/text.h"
#include "parameters/curves/numbers.h"
#include "parameters/curves/units.h"

#include <algorithm>

namespace heaviside::curves
{
namespace
{
/// The letters and digits of a setting's name.
std::string key_of(Text text)
{
  std::string key;
  std::copy_if(text.begin(), text.end(), std::back_inserter(key),
               [](char letter) { return is_letter(letter) || is_digit(letter); });
  return key;
}

bool is_start(Text key)
{
  return is_among(key, {"Start", "StartTime", "t0", "XOrg", "XOrigin", "XZero", "XStart", "X0", "HOffset"});
}

bool is_interval(Text key)
{
  return is_among(key, {"Increment", "tInc", "XInc", "XIncr", "XIncrement", "SampleInterval", "SamplingInterval",
                        "SamplePeriod", "SamplingPeriod", "TimeInterval", "TimeStep", "dt", "DeltaT", "DeltaX",
                        "HResolution"});
}

bool is_rate(Text key)
{
  return is_among(key, {"SampleRate", "SamplingRate", "SamplingFrequency"});
}

/// Splits a line into the names and values of settings. Comments are split too, since they may hold settings. Blanks
/// separate nothing, since a setting's name may have some.
std::vector<Text> cells_of(const Line &line)
{
  for (const char separator : {';', '\t'})
    if (std::vector<Text> cells = split_cells(line.text, separator); cells.size() > 1)
      return cells;
  const bool has_decimal_comma = line.text.find_first_of(":=") != Text::npos && line.text.find('.') == Text::npos &&
                                 may_have_decimal_comma(std::string(line.text)); // "dt = 2,5 us"
  return split_cells(line.text, has_decimal_comma ? ';' : ',');
}

/// Reads the value of a setting, in SI units. Its unit stands behind the number, or else in `unit_beside`.
std::optional<double> read_setting(Text text, Text unit_beside, const Quantity &quantity)
{
  // Of a value for each channel, as in "CH1:1e-9 CH2:1e-9", the first counts.
  if (begins_with(text, "CH"))
  {
    text = text.substr(0, text.find(" CH"));
    text = trimmed(text.substr(text.find(':') + 1));
  }
  const Numeral numeral(text);
  const std::optional<double> value = numeral.value(text.find('.') == Text::npos ? ',' : '.');
  const std::optional<FoundUnit> unit = find_unit(numeral.suffix.empty() ? unit_beside : numeral.suffix, quantity);
  if (!value || (!unit && !numeral.suffix.empty()))
    return std::nullopt;
  return *value * (unit ? unit->factor : 1);
}
} // namespace

std::vector<Line> take_settings_beside_rows(std::vector<Line> &lines)
{
  constexpr std::size_t width = 3;
  // Each line begins with a setting's name, value and unit, or with three empty cells.
  const auto begins_with_setting = [](const Line &line) { return !line.cell(0).is_number && !line.cell(2).is_number; };
  if (lines.empty() || lines[0].cell(0).text.empty() || !(lines[0].cell(1).is_number || is_known_setting(lines[0])) ||
      lines[0].cells.size() < width + 2 || !lines.back().cell(width).is_number || !all_of(lines, begins_with_setting))
    return {};
  std::vector<Line> settings;
  for (Line &line : lines)
  {
    if (line.is_comment)
      continue;
    const std::size_t n_cells = std::min(width, line.cells.size());
    const std::size_t size = line.cells.size() > width ? line.cells[width].text.data() - line.text.data() : Text::npos;
    if (!line.cells[0].text.empty())
      settings.push_back({line.number,
                          line.text.substr(0, size),
                          false,
                          line.separator,
                          {line.cells.begin(), line.cells.begin() + n_cells}});
    std::fill_n(line.cells.begin(), n_cells, Cell());
    line.text.remove_prefix(std::min(size, line.text.size()));
  }
  boost::remove_erase_if(lines, [](const Line &line) { return line.text.empty(); });
  return settings;
}

void drop_times_beyond_record(std::vector<Line> &lines)
{
  const auto is_bare_time = [](const Line &line)
  { return line.separator == ',' && line.cells.size() == 1 && line.cells[0].is_number; };
  const auto has_value = [](const Line &line) { return line.cell(0).is_number && line.cells.size() > 1; };
  const auto first = std::find_if(lines.begin(), lines.end(), has_value);
  if (first == lines.end() || !is_same(lines[0].cell(0).text, "x-axis"))
    return;
  lines.erase(std::remove_if(lines.begin(), first, is_bare_time), first);
  while (is_bare_time(lines.back()))
    lines.pop_back();
}

bool is_known_setting(const Line &line)
{
  const std::string key = key_of(line.text.substr(0, line.text.find_first_of(",;\t:=([")));
  return line.text.find_first_of(",;\t:=") != Text::npos &&
         (((is_start(key) || is_interval(key) || is_rate(key)) &&
           has_digit(line.text.substr(line.text.find_first_of(",;\t:=")))) ||
          is_among(key, {"RecordLength", "Points", "BHPoints", "TriggerPoint", "ProbeAttenuation", "VerticalScale",
                         "VerticalOffset", "HorizontalScale", "sep"}));
}

Sampling find_sampling(const Table &table, const Request &request)
{
  const Quantity &time = request.axes[0].quantity;
  Quantity rate;
  for (const std::string symbol : {"Hz", "S/s", "Sa/s"})
    rate.units.insert(rate.units.end(), {{symbol}, {"k" + symbol, 1e3}, {"M" + symbol, 1e6}, {"G" + symbol, 1e9}});

  Sampling sampling;
  for (std::size_t index = 0; index < table.preamble.size(); ++index)
  {
    std::vector<Text> cells = cells_of(table.preamble[index]);
    std::vector<Text> below = cells_of(index + 1 < table.preamble.size() ? table.preamble[index + 1] : table.rows[0]);
    const std::size_t n_cells = cells.size();
    cells.resize(n_cells + 2);
    below.resize(n_cells);
    for (std::size_t column = 0; column < n_cells; ++column)
    {
      const Text cell = cells[column];
      const std::size_t sign = std::min(cell.find_first_of(":="), cell.size());
      const std::size_t bracket = std::min(cell.find_first_of("(["), sign);
      const std::string key = key_of(cell.substr(0, bracket));
      if (!is_start(key) && !is_interval(key) && !is_rate(key))
        continue;
      const Quantity &quantity = is_rate(key) ? rate : time;
      const std::vector<Text> units = words_of(cell.substr(bracket, sign - bracket), "()[] ");
      if (!units.empty() && !find_unit(units[0], quantity))
        continue;
      // The value follows in the same cell or in the next one; Rigol writes it below.
      const Text unit = units.empty() ? Text() : units[0];
      std::optional<double> value = read_setting(trimmed(cell.substr(std::min(sign + 1, cell.size()))), unit, quantity);
      if (!value)
        value = read_setting(cells[column + 1], units.empty() ? cells[column + 2] : unit, quantity);
      if (!value && column > 0)
        value = read_setting(below[column], unit, quantity);
      // A start in the first column may be a date, which does not count.
      if (!value && (column > 0 || !is_start(key)))
        sampling.unreadable = &table.preamble[index];
      else if (value && is_start(key))
        sampling.start = *value;
      else if (value && *value > 0 && (is_interval(key) || sampling.interval == 0))
        sampling.interval = is_rate(key) ? 1 / *value : *value;
    }
  }
  return sampling;
}
} // namespace heaviside::curves
