#include "parameters/curves/headings.h"

#include "parameters/curves/instruments.h"
#include "parameters/curves/remarks.h"
#include "parameters/curves/spice.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace heaviside::curves
{
namespace
{
using Cells = std::vector<Text>;

/// How many lines above the rows are tried as headings.
constexpr std::size_t most_rows = 3;
/// A heading of up to so many characters, such as "CH1V", counts as a symbol.
constexpr std::size_t longest_symbol = 4;
/// Only so many columns are judged, which bounds the work on a very wide file.
constexpr std::size_t most_judged_columns = 20;

Cells without_empty(Cells cells)
{
  boost::remove_erase(cells, "");
  return cells;
}

/// Splits at blanks, but leaves a word with the one before it if `is_attached(previous cell, gap, word)`.
template <typename Predicate>
Cells split_between_words(Text text, Predicate is_attached)
{
  Cells cells;
  for (const Text word : without_empty(split_cells(text, ' ')))
  {
    const char *end = cells.empty() ? word.data() : cells.back().data() + cells.back().size();
    if (const Text gap(end, word.data() - end);
        !cells.empty() && gap.find('"') == Text::npos && is_attached(cells.back(), gap, word))
      cells.back() = span_of(cells.back(), word);
    else
      cells.push_back(word);
  }
  return cells;
}

/// The ways in which a line may be split into headings, the likeliest first. A single blank parts two headings only
/// with `at_single_blanks`.
std::vector<Cells> ways_to_split(Text text, bool at_single_blanks, const Request &request)
{
  // Wider gaps part the headings in "Field strength   Flux density".
  const auto is_in_same_block = [](Text, Text gap, Text) { return gap == " "; };
  // A unit stays with its name in "t us U (mV)" and "H in A/m B / T".
  const auto is_unit_of_name = [&](Text previous, Text, Text word)
  {
    const auto fit = [&](const Quantity *one)
    { return index_of_name(previous, *one) && !index_of_name(word, *one) && find_unit(word, *one); };
    const Text last = previous.substr(previous.find_last_of(" \t") + 1);
    return word[0] == '(' || word[0] == '[' || word[0] == '/' || last == "/" || is_same(word, "in") ||
           is_same(last, "in") || any_of(request.quantities(), fit);
  };
  // Each heading ends with a bracket in "Time (us) Channel 1 (mV)".
  const auto lacks_unit_yet = [](Text previous, Text, Text word)
  { return (previous.back() != ')' && previous.back() != ']') || word[0] == '(' || word[0] == '['; };
  std::vector<Cells> ways = {without_empty(split_cells(text, ';')), without_empty(split_cells(text, '\t')),
                             without_empty(split_cells(text, ',')), split_between_words(text, is_in_same_block)};
  if (!at_single_blanks)
    return ways;
  ways.push_back(split_between_words(text, is_unit_of_name));
  // That split is wrong for "Time Current (A) as measured", whose first piece would name both axes.
  if (const Cells cells = split_between_words(text, lacks_unit_yet);
      !cells.empty() && (Text(")]").find(cells.back().back()) != Text::npos ||
                         !Label(cells[0], request.axes[0].quantity, request).has_name ||
                         !Label(cells[0], request.axes[1].quantity, request).has_name))
    ways.push_back(cells);
  if (trimmed(text).find_first_of("([") == 0) // a line of units
    ways.push_back(without_empty(split_cells(text, ' ')));
  return ways;
}

/// Joins each cell that is a bare unit to the one before it, as "Time, us,Voltage, mV" needs.
Cells with_units_attached(const Cells &cells, const Request &request)
{
  Cells joined;
  for (const Text cell : cells)
    if (!joined.empty() && is_unit(cell, request))
      joined.back() = span_of(joined.back(), cell);
    else
      joined.push_back(cell);
  return joined;
}

/// Puts each cell at the place of its column. There must be as many cells as columns.
Cells place_above(const Cells &cells, const std::vector<std::size_t> &columns)
{
  Cells placed(columns.back() + 1);
  for (std::size_t index = 0; index < columns.size(); ++index)
    placed[columns[index]] = cells[index];
  return placed;
}

/// The ways in which the line gives a cell above each column, the likeliest first.
std::vector<Cells> ways_to_align(const Line &line, const Table &table, const Request &request)
{
  const Line &row = table.rows[0];
  std::vector<Cells> ways;
  if (line.cells.size() > 1 && line.cells[0].text.empty() && line.separator == row.separator && row.separator != '\t')
  {
    // Settings that stood beside the rows have been cut from the line's text, but their empty cells keep the others in
    // place.
    ways.emplace_back();
    for (const Cell &cell : line.cells)
      ways[0].push_back(cell.text);
  }
  else if (const Cells cells = split_cells(line.text, row.separator); row.separator != ' ' && cells.size() > 1)
  {
    // The line has the separator of the rows, but may be indented otherwise.
    const auto is_bare = [&](std::size_t column) { return column >= cells.size() || cells[column].empty(); };
    const Cells filled = without_empty(cells);
    const bool is_shifted = filled.size() == table.columns.size() && any_of(table.columns, is_bare);
    if (const Cells joined = with_units_attached(cells, request);
        cells.size() > row.cells.size() && joined.size() == row.cells.size() && !is_unit(cells[0], request))
      ways.push_back(joined);
    ways.push_back(is_shifted ? place_above(filled, table.columns) : cells);
  }

  // Any other split must give a cell for each column of numbers, or for each column at all.
  std::vector<std::size_t> filled_columns;
  for (std::size_t column = 0; column < row.cells.size(); ++column)
    if (!row.cells[column].text.empty())
      filled_columns.push_back(column);
  for (const Cells &cells : ways_to_split(line.text, ways.empty(), request))
    for (const std::vector<std::size_t> &columns : {table.columns, filled_columns})
      if (!cells.empty() && cells.size() == columns.size())
        ways.push_back(place_above(cells, columns));
  // A file with one sample a row may have settings behind its heading: "CH1V, t0 = 0, tInc = 1e-9".
  if (table.columns.size() == 1)
    ways.insert(ways.begin(), split_cells(line.text, line.separator == ' ' ? ',' : line.separator));
  ways.erase(std::unique(ways.begin(), ways.end()), ways.end());
  return ways;
}

/// Splits a line in the way that gives the most columns a known name or unit. The result has no cells if the line does
/// not fit the columns.
Headings::Row align(const Line &line, const Table &table, const Request &request)
{
  Headings::Row best{line.number};
  int most_explained = -1;
  for (const Cells &cells : ways_to_align(line, table, request))
  {
    const Headings::Row row{line.number, cells};
    int n_explained = 0;
    for (std::size_t index = 0; index < std::min(table.columns.size(), most_judged_columns); ++index)
      n_explained += best_score(row.cell(table.columns[index]), request) > 0 ? 1 : 0;
    if (n_explained > most_explained)
      std::tie(best, most_explained) = std::pair(row, n_explained);
  }
  return best;
}

/// Whether the line is a setting, such as "Range (mV): 200". Keysight's "x-axis,1" names the time, and is a heading.
bool is_setting(const Headings::Row &row, const Request &request)
{
  return row.cells.size() == 2 && !row.cells[0].empty() && is_number(row.cells[1], request) &&
         (row.cells[0].back() == ':' ||
          (request.is_waveform && !Label(row.cells[0], request.axes[0].quantity, request).has_name));
}

/// What a line with a cell above each column gives.
enum class Kind
{
  /// The line may be a title whose words happen to be as many as the columns.
  unknown,
  units,
  names
};

/// Whether the label's unit is too long and too exact to be there by chance, as the "G" of "Sample G" would be.
bool has_sure_unit(const Label &label)
{
  return label.unit && label.unit->symbol.size() > 1 && label.unit->is_exact;
}

/// Whether one cell is enough to make its line a heading. "Time [ms]" is; a word of "Magnetization curve" is not.
bool is_telling(Text cell, const Label &label, bool is_split_as_rows)
{
  const bool is_one_word = cell.find(' ') == Text::npos;
  if (label.unit &&
      (label.score >= Label::unit_in_brackets || (is_one_word && cell.size() > 1) || (label.has_name && !is_one_word)))
    return true;
  if (is_split_as_rows && has_sure_unit(label))
    return true;
  return label.score > 0 && is_one_word && (is_split_as_rows || cell.find('_') != Text::npos);
}

/// Tells whether a line gives names or units. It is believed to do so if it names two quantities, or has two short
/// symbols, or one telling cell, or brackets in every cell.
Kind classify(const Headings::Row &row, const Line &line, const Table &table, const Request &request)
{
  const char separator = table.rows[0].separator;
  const bool is_split_as_rows = separator != ' ' && line.text.find(separator) != Text::npos;
  const std::size_t n_columns = std::min(table.columns.size(), most_judged_columns);
  std::set<const Quantity *> quantities;
  std::size_t n_bracketed = 0;
  std::size_t n_symbols = 0;
  bool has_telling_cell = false;
  bool has_name = false;
  for (std::size_t index = 0; index < n_columns; ++index)
  {
    const Text cell = row.cell(table.columns[index]);
    const Quantity *best = nullptr;
    int highest = 0;
    for (const Quantity *quantity : request.quantities())
      if (const Label label(cell, *quantity, request);
          label.score > highest && (label.score > Label::unit_among_words || cell.find(' ') == Text::npos ||
                                    (is_split_as_rows && has_sure_unit(label))))
        std::tie(best, highest) = std::pair(quantity, label.score);
    n_bracketed += cell.find_first_of("([") != Text::npos ? 1 : 0;
    if (best == nullptr)
      continue;
    const Label label(cell, *best, request);
    quantities.insert(best);
    n_symbols += cell.size() <= longest_symbol ? 1 : 0;
    has_telling_cell = has_telling_cell || is_telling(cell, label, is_split_as_rows);
    has_name = has_name || (label.has_name && !(label.unit && label.unit->symbol == cell));
  }
  if (quantities.size() < 2 && n_symbols < 2 && !has_telling_cell && n_bracketed < n_columns)
    return Kind::unknown;
  // In a line of units, a dash stands for a column without one.
  const bool has_dash = std::count(row.cells.begin(), row.cells.end(), "-") > 0;
  return has_name && !has_dash ? Kind::names : Kind::units;
}
} // namespace

Headings::Headings(const Table &table, const Request &request)
  : request(request)
{
  // Goes upwards from the rows, until a line gives names or two lines are credible.
  std::size_t n_tried = 0;
  bool was_comment = false;
  for (auto line = table.preamble.rbegin(); line != table.preamble.rend() && n_tried < most_rows; ++line)
  {
    if (line->number >= table.rows[0].number || is_spice_step(*line) || states_units(*line) || is_known_setting(*line))
      continue;
    Row row = align(*line, table, request);
    n_tried += line->is_comment && row.cells.empty() ? 0 : 1;
    if (row.cells.empty() || is_setting(row, request))
      continue;
    const Kind kind = classify(row, *line, table, request);
    row.is_credible = kind != Kind::unknown;
    if (!row.is_credible && !rows.empty() && (line->is_comment || !is_credible))
      continue;
    // Unknown words below the names are units, unless they are a comment or may be a title.
    if (row.is_credible && !is_credible && !rows.empty())
      rows[0].is_credible = !was_comment && table.rows[0].separator != ' ';
    was_comment = line->is_comment;
    rows.insert(rows.begin(), row);
    if (kind == Kind::names || is_credible)
      n_tried = most_rows;
    is_credible = is_credible || row.is_credible;
  }
}

int Headings::score(std::size_t column, const Quantity &quantity) const
{
  int sum = 0;
  for (const Row &row : rows)
    if (row.is_credible)
    {
      // In a heading below the names, a unit needs no brackets.
      const bool is_unit_below = &row != &rows[0] && find_unit(row.cell(column), quantity);
      sum += is_unit_below ? Label::unit_in_brackets : Label(row.cell(column), quantity, request).score;
    }
  return sum;
}

bool Headings::gives_unit(std::size_t column, const Quantity &quantity) const
{
  return any_of(rows,
                [&](const Row &row) { return row.is_credible && Label(row.cell(column), quantity, request).unit; });
}

std::string Headings::text(std::size_t column) const
{
  std::string joined;
  for (const Row &row : rows)
    if (!row.cell(column).empty())
      joined += (joined.empty() ? "" : " ") + std::string(row.cell(column));
  return joined;
}

std::string Headings::describe(std::size_t column) const
{
  const std::string heading = text(column);
  return "column " + std::to_string(column + 1) + (heading.empty() ? "" : " " + excerpt(heading));
}

bool Headings::covers(unsigned int line) const
{
  return any_of(rows, [&](const Row &row) { return row.is_credible && row.line == line; });
}
} // namespace heaviside::curves
