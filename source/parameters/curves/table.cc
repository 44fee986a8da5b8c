#include "parameters/curves/table.h"

#include "parameters/curves/first_row.h"
#include "parameters/curves/instruments.h"
#include "parameters/curves/numbers.h"
#include "parameters/curves/spice.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace heaviside::curves
{
namespace
{
using Lines = std::vector<Line>;

/// Only the last so many lines above the rows are kept, which bounds the work on a file that is nearly all text.
constexpr std::size_t most_preamble_lines = 200;

bool begins_with_number(const Line &line)
{
  const auto first =
      std::find_if(line.cells.begin(), line.cells.end(), [](const Cell &one) { return !one.text.empty(); });
  return first != line.cells.end() && first->is_number;
}

/// Whether the line has words wherever the row has numbers. It is then a heading, and its own numbers are settings, as
/// in Rigol's files.
bool is_heading_beside_settings(const Line &line, const Line &row)
{
  for (std::size_t column = 0; column < row.cells.size(); ++column)
    if (row.cells[column].is_number && (line.cell(column).is_number || line.cell(column).text.empty()))
      return false;
  return true;
}

/// The first row is the first line that begins with a number and has a second one. Two layouts have no such line, and
/// are treated apart: a waveform with one sample a line, and rows that begin with a text.
Lines::iterator find_first_row(Lines &lines, const Request &request)
{
  // "1010 steel at 20 C" is a title.
  const auto is_row = [](const Line &line)
  { return begins_with_number(line) && line.count_numbers() > 1 && (line.separator != ' ' || line.cell(1).is_number); };
  const auto is_sample = [](const Line &line) { return begins_with_number(line) && line.filled_cells().size() == 1; };
  const auto n_rows = std::count_if(lines.begin(), lines.end(), is_row);
  if (request.is_waveform && std::count_if(lines.begin(), lines.end(), is_sample) > 2 * n_rows + 1)
    return std::find_if(lines.begin(), lines.end(), begins_with_number);
  if (n_rows > 0)
  {
    const auto first = std::find_if(lines.begin(), lines.end(), is_row);
    const auto second = std::find_if(first + 1, lines.end(), is_row);
    return second != lines.end() && is_heading_beside_settings(*first, *second) ? second : first;
  }

  // Each row begins with a text, such as a date: the rows are the lines whose numbers stand where the last one's do.
  const auto last =
      std::find_if(lines.rbegin(), lines.rend(), [](const Line &line) { return line.count_numbers() > 1; });
  if (last == lines.rend())
    return lines.end();
  return std::find_if(lines.begin(), lines.end(),
                      [&](const Line &line)
                      {
                        return std::equal(line.cells.begin(), line.cells.end(), last->cells.begin(), last->cells.end(),
                                          [](const Cell &one, const Cell &other)
                                          { return one.is_number == other.is_number; });
                      });
}

/// Whether a line at the end is a closing remark or a spreadsheet's sum, as opposed to a damaged last row.
bool is_footer(const Line &line, char separator)
{
  const std::vector<Cell> cells = line.filled_cells();
  return line.is_comment || cells.empty() || is_among(cells[0].text, {"total", "sum", "mean", "average"}) ||
         (!has_digit(line.text) && !is_missing_value(cells[0].text) &&
          (cells.size() == 1 || line.separator != separator || separator == ' '));
}

/// The rows among the lines from the first row on: all but the footer, comments, and the headings that SPICE programs
/// repeat on each page.
Lines take_rows(Lines::iterator first, Lines::iterator end, const Lines &preamble, const Request &request)
{
  while (end - 1 != first && is_footer(end[-1], first->separator))
    --end;
  std::set<Text> headings;
  for (const Line &line : preamble)
    if (!begins_with_number(line))
      headings.insert(trimmed(line.text));
  Lines rows;
  rows.reserve(end - first);
  for (auto line = first; line != end; ++line)
    if (is_spice_step(*line))
      throw InputError({request.path, line->number},
                       "here the next run of a stepped simulation begins; export one step");
    else if (begins_with_spreadsheet_error(trimmed(line->text)))
      log_warning(Location{request.path, line->number}.text() + ": " + excerpt(line->text) +
                  " is passed over; if it is a row, mend its first number");
    else if (!line->is_comment && headings.count(trimmed(line->text)) == 0)
      rows.push_back(std::move(*line));
  return rows;
}

/// Removes the empty cells from rows whose columns are lined up with tabs, since their number differs from row to row.
void close_up_tabs(Lines &rows)
{
  const std::size_t n_filled = rows[0].filled_cells().size();
  const auto is_full = [&](const Line &row)
  { return (row.separator == '\t' || row.separator == ' ') && row.filled_cells().size() == n_filled; };
  if (any_of(rows, [&](const Line &row) { return row.cells.size() != rows[0].cells.size(); }) && all_of(rows, is_full))
    for (Line &row : rows)
      row.cells = row.filled_cells();
}
} // namespace

Table::Table(Text text, const Request &request)
{
  Lines lines = split_lines(text, request);
  if (request.is_waveform)
    unfold_spice_pairs(lines, request);
  drop_times_beyond_record(lines);
  preamble = take_settings_beside_rows(lines);
  const auto first = find_first_row(lines, request);
  if (first == lines.end())
  {
    if (const auto line = std::find_if(lines.begin(), lines.end(), begins_with_number); line != lines.end())
      refuse_row(*line, request);
    refuse_too_few_rows(request);
  }
  preamble.insert(preamble.end(), lines.begin(), first);
  preamble.erase(preamble.begin(), preamble.end() - std::min(preamble.size(), most_preamble_lines));

  rows = take_rows(first, lines.end(), preamble, request);
  if (rows.empty())
    refuse_too_few_rows(request);
  close_up_tabs(rows);

  std::set<std::size_t> with_numbers;
  for (const Line &row : rows)
    for (std::size_t column = 0; column < row.cells.size(); ++column)
      if (row.cells[column].is_number)
        with_numbers.insert(column);
  columns.assign(with_numbers.begin(), with_numbers.end());
  if (columns.empty())
    refuse_row(rows[0], request);
  check_line_above_rows(*this, request);
}

bool Table::counts_rows(std::size_t column) const
{
  const double first = rough_value(rows[0].cell(column));
  for (std::size_t row = 0; row < rows.size(); ++row)
    if (rough_value(rows[row].cell(column)) != std::round(first) + row ||
        !Numeral(rows[row].cell(column).text).suffix.empty())
      return false;
  return true;
}

bool Table::rises(std::size_t column) const
{
  const auto is_lower = [&](const Line &one, const Line &other)
  { return rough_value(one.cell(column)) < rough_value(other.cell(column)); };
  return is_lower(rows.front(), rows.back()) && std::is_sorted(rows.begin(), rows.end(), is_lower);
}

double rough_value(const Cell &cell)
{
  if (!cell.is_number)
    return NAN;
  const Numeral numeral(cell.text);
  const char mark = numeral.digits.find('.') == Text::npos ? ',' : '.';
  return numeral.value(mark).value_or(numeral.value_with_any_mark().value_or(NAN)) *
         spice_factor(numeral.suffix.substr(0, begins_with(numeral.suffix, "meg") ? 3 : 1)).value_or(1);
}

void refuse_too_few_rows(const Request &request)
{
  throw InputError({request.path}, "a curve needs at least two rows of two numbers");
}

void refuse_row(const Line &line, const Request &request, const std::string &advice)
{
  throw InputError({request.path, line.number},
                   "expected two plain numbers, not " + excerpt(line.text) + (advice.empty() ? "" : "; " + advice));
}
} // namespace heaviside::curves
