#include "parameters/curves/first_row.h"

#include "parameters/curves/instruments.h"
#include "parameters/curves/label.h"
#include "parameters/curves/numbers.h"
#include "parameters/curves/remarks.h"
#include "parameters/curves/spice.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside::curves
{
namespace
{
/// Whether the line above the first sound row is itself a row, only a damaged one.
enum class Verdict
{
  no_row,
  doubtful,
  row
};

bool begins_with_digit(const Cell &cell)
{
  const std::size_t first = cell.text.find_first_not_of("+-.,");
  return first != Text::npos && is_digit(cell.text[first]);
}

bool is_heading(const Line &line, const Request &request)
{
  const auto names_x = [&](const Cell &cell)
  { return Label(cell.text, request.axes[0].quantity, request).score >= Label::unit_alone; };
  return line.cells.size() > 1 && line.count_numbers() == 0 && !states_units(line) && any_of(line.cells, names_x);
}

/// Whether a cell beside numbers names its column, as in Keysight's "x-axis,1,2". Cells such as "t = 0" and "I" are
/// taken for mistyped numbers instead.
bool names_column(Text cell, const Request &request)
{
  return none_of(words_of(cell, " =:"), [&](Text word) { return is_number(word, request); }) &&
         (cell.size() > 1 ? best_score(cell, request) >= Label::unit_alone
                          : index_of_name(cell, request.axes[0].quantity).has_value());
}

/// The line right above the rows, which is suspected of being a damaged row, and how it compares with the rows.
struct Suspect
{
  /// The line's cells that are not empty; there is at least one.
  std::vector<Cell> cells;
  /// The cell above the first column.
  Cell first;
  std::size_t n_numbers = 0;
  bool is_split_as_rows = false;
  /// Titles stand above the headings, so a line below a heading is likely to be a row.
  bool is_below_heading = false;
};

/// Judges a line that begins with a number: "0,abc" is a damaged row, and "2024 data" is a title.
Verdict judge_after_number(const Suspect &line, const Table &table)
{
  const double value = rough_value(line.first);
  if (line.is_below_heading)
    return Verdict::row;
  // Some programs write the number of rows above them.
  if (line.cells.size() == 1)
    return value == table.rows.size() ? Verdict::no_row : Verdict::row;
  const double first = rough_value(table.rows.front().cell(table.columns[0]));
  const double last = rough_value(table.rows.back().cell(table.columns[0]));
  const bool fits_order = first <= last ? value <= first : value >= first;
  const int n_signs = int(fits_order) + int(line.is_split_as_rows) + int(begins_with_digit(line.cells[1]));
  return n_signs >= 2 ? Verdict::row : Verdict::no_row;
}

/// Judges a line that begins with a word and has a number above a column. As far as that can be done, it tells the rows
/// "O,0" and "about 0,0" from the remarks "Steel 1010" and "Gain,10".
Verdict judge_word_beside_number(const Suspect &line, const Table &table)
{
  if (line.is_below_heading || line.first.text.size() <= 2 || has_digit(line.first.text))
    return Verdict::row;
  // "Test 5 (cold)" has more cells than a row, and "Surge, 10 kV" a unit where the rows have none.
  const std::vector<Cell> &row = table.rows[0].cells;
  const bool has_other_form = line.cells.size() > row.size() ||
                              Numeral(line.cells.back().text).suffix.empty() != Numeral(row.back().text).suffix.empty();
  return has_other_form && line.n_numbers < 2 ? Verdict::no_row : Verdict::doubtful;
}

/// Judges a line that has no number above a column, or another separator than the rows. "O,O", "0.O,1O0" and a row with
/// a damaged separator are rows.
Verdict judge_words(const Suspect &line, const Request &request)
{
  const auto is_mistyped = [](const Cell &cell)
  { return cell.text.find_first_not_of("0123456789Ool.,+-") == Text::npos; };
  const auto is_unknown = [&](const Cell &cell) { return best_score(cell.text, request) == 0; };
  const bool is_shaped_as_row = line.is_split_as_rows && line.cells.size() > 1;
  if ((is_shaped_as_row && (all_of(line.cells, is_mistyped) || all_of(line.cells, begins_with_digit))) ||
      (line.is_below_heading && begins_with_digit(line.first)))
    return Verdict::row;
  // Below the names, unknown words are either a row or units. Neither may be passed over in silence.
  if (line.is_below_heading && (is_shaped_as_row ? all_of(line.cells, is_unknown) : line.n_numbers > 0))
    return Verdict::doubtful;
  return line.cells.size() == 1 && begins_with_digit(line.first) && !has_letter(line.first.text) ? Verdict::doubtful
                                                                                                 : Verdict::no_row;
}

Verdict judge(const Line &line, bool is_below_heading, const Table &table, const Request &request)
{
  const std::vector<Cell> cells = line.filled_cells();
  if (cells.empty() || is_spice_step(line) || is_known_setting(line))
    return Verdict::no_row;
  const bool is_split_as_rows = line.separator == table.rows[0].separator;
  const Suspect suspect{cells, is_split_as_rows ? line.cell(table.columns[0]) : cells[0], line.count_numbers(),
                        is_split_as_rows, is_below_heading};

  const auto is_missing = [](const Cell &cell) { return is_missing_value(cell.text); };
  if (all_of(cells, is_missing) || (is_missing(suspect.first) && suspect.n_numbers > 0))
    return Verdict::row;
  if (suspect.first.is_number)
    return judge_after_number(suspect, table);
  if (names_column(suspect.first.text, request))
    return Verdict::no_row;
  const auto has_number = [&](std::size_t column) { return line.cell(column).is_number; };
  if (is_split_as_rows && any_of(table.columns, has_number))
    return judge_word_beside_number(suspect, table);
  return judge_words(suspect, request);
}
} // namespace

void check_line_above_rows(const Table &table, const Request &request)
{
  const auto is_code = [](const Line &line) { return !line.is_comment; };
  const auto line = std::find_if(table.preamble.rbegin(), table.preamble.rend(), is_code);
  // Settings that stood beside the rows have joined the preamble, but they are not above the rows.
  if (line == table.preamble.rend() || line->number >= table.rows[0].number)
    return;
  const auto above = std::find_if(line + 1, table.preamble.rend(), is_code);
  const Verdict verdict = judge(*line, above != table.preamble.rend() && is_heading(*above, request), table, request);
  if (verdict == Verdict::row)
    refuse_row(*line, request, "mend this row, or begin it with '#' if it is none");
  if (verdict == Verdict::doubtful)
    log_warning(Location{request.path, line->number}.text() + ": " + excerpt(line->text) +
                " is passed over; if it is a row, mend its first number, and if not, begin it with '#'");
}
} // namespace heaviside::curves
