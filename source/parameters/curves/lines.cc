#include "parameters/curves/lines.h"

#include "parameters/curves/numbers.h"
#include "parameters/curves/units.h"

#include <algorithm>

namespace heaviside::curves
{
namespace
{
constexpr std::size_t longest_line = 10000;

Text without_comment(Text text)
{
  bool is_quoted = false;
  for (std::size_t place = 0; place < text.size(); ++place)
    if (text[place] == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted && (text[place] == '%' || text.substr(place, 2) == "//" ||
                            (text[place] == '#' && !begins_with_spreadsheet_error(text.substr(place)))))
      return text.substr(0, place);
  return text;
}

/// Whether blanks separate the first two numbers of a line. They do in "1,5 200", which has a decimal comma. In "1,
/// 200" and "0,5 mV" the comma separates.
bool begins_with_two_spaced_numbers(Text text, const Request &request)
{
  const std::vector<Text> words = split_cells(text, ' ');
  const auto is_whole_number = [&](Text word)
  { return is_number(word, request) && word.front() != ',' && word.back() != ','; };
  return words.size() > 1 && is_whole_number(words[0]) && is_whole_number(words[1]);
}

/// The separator of a line's cells. Semicolons go before tabs, tabs before commas, and commas before blanks, since each
/// may stand within a cell that the one before it delimits.
char find_separator(Text text, const Request &request)
{
  if (request.decimal_mark == ',' && text.find_first_of(" \t\"") == Text::npos && Numeral(text).digits == text &&
      Numeral(text).value(',')) // one sample a line
    return ' ';
  const auto has = [&](char separator)
  { return text.find(separator) != Text::npos && split_cells(text, separator).size() > 1; };
  if (has(';') || (!has(',') && text.find(';') != Text::npos && !has('\t') && !has(' ')))
    return ';';
  if (has('\t'))
  {
    const auto has_loose_comma = [](Text cell) { return !cell.empty() && (cell.front() == ',' || cell.back() == ','); };
    // Tabs that only indent a line separate nothing.
    if (none_of(split_cells(text, '\t'), has_loose_comma) &&
        (trimmed(text).find('\t') != Text::npos || (!has(',') && !has(' '))))
      return '\t';
  }
  const bool ends_with_comma = !trimmed(text).empty() && trimmed(text).back() == ',';
  return (has(',') || ends_with_comma) && !begins_with_two_spaced_numbers(text, request) ? ',' : ' ';
}

void fill_cells(Line &line, const Request &request)
{
  Text text = without_comment(line.text);
  // In a SPICE file '+' continues a line, and ';' begins a comment.
  if (begins_with(text, "+ ") || begins_with(text, "+\t"))
    text.remove_prefix(1);
  if (const std::size_t semicolon = text.find(';'); semicolon != Text::npos)
    if (const Text code = trimmed(text.substr(0, semicolon));
        !is_number(code, request) && begins_with_two_spaced_numbers(code, request))
      text = text.substr(0, semicolon);

  line.separator = find_separator(text, request);
  for (const Text cell : split_cells(text, line.separator))
  {
    // Between blanks, "5 mV" is one cell.
    Cell *last = line.separator == ' ' && !line.cells.empty() ? &line.cells.back() : nullptr;
    if (last != nullptr && last->is_number && Numeral(last->text).suffix.empty() && is_unit(cell, request))
      last->text = span_of(last->text, cell);
    else
      line.cells.push_back({cell, is_number(cell, request)});
  }
}
} // namespace

std::vector<Cell> Line::filled_cells() const
{
  std::vector<Cell> filled;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(filled),
               [](const Cell &one) { return !one.text.empty(); });
  return filled;
}

std::size_t Line::count_numbers() const
{
  return std::count_if(cells.begin(), cells.end(), [](const Cell &one) { return one.is_number; });
}

std::vector<Line> split_lines(Text text, const Request &request)
{
  std::vector<Line> lines;
  for (unsigned int number = 1; !text.empty(); ++number)
  {
    Line line{number, text.substr(0, text.find('\n'))};
    text.remove_prefix(std::min(line.text.size() + 1, text.size()));
    if (line.text.size() > longest_line)
      throw InputError({request.path, number},
                       "this line is longer than the limit of " + std::to_string(longest_line) + " characters");
    if (line.text.find_first_not_of(" \t\",;-=_*#%") == Text::npos)
      continue;

    const Text start = line.text.substr(line.text.find_first_not_of(" \t"));
    const Text unquoted = trimmed(start);
    const bool is_spice_comment =
        start[0] == ';' && start.find(';', 1) == Text::npos && !is_number(trimmed(start.substr(1)), request);
    line.is_comment = !begins_with_spreadsheet_error(unquoted) &&
                      (Text("#%*!").find(unquoted[0]) != Text::npos || begins_with(start, "//") || is_spice_comment);
    if (line.is_comment)
      line.text = start.substr(std::min(start.find_first_not_of("#%*!/;"), start.size()));
    else
      fill_cells(line, request);
    if (line.is_comment || !line.cells.empty())
      lines.push_back(std::move(line));
  }
  return lines;
}

std::vector<Text> split_cells(Text text, char separator)
{
  std::vector<Text> cells;
  std::size_t begin = 0;
  for (std::size_t place = 0; place <= text.size(); ++place)
    if (place == text.size() || text[place] == separator || (separator == ' ' && text[place] == '\t'))
    {
      if (separator != ' ' || place > begin)
        cells.push_back(trimmed(text.substr(begin, place - begin)));
      begin = place + 1;
    }
    else if (const std::size_t kind = Text("\"([").find(text[place]); kind != Text::npos)
      if (const std::size_t close = text.find("\")]"[kind], place + 1); close != Text::npos)
        place = close;
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

bool is_unit(Text text, const Request &request)
{
  return !text.empty() && is_letter(text[0]) &&
         any_of(request.quantities(), [&](auto *one) { return find_unit(text, *one); });
}

bool is_number(Text cell, const Request &request)
{
  const Numeral numeral(cell);
  return numeral.value_with_any_mark() &&
         (numeral.suffix.empty() || spice_factor(numeral.suffix) || is_unit(numeral.suffix, request));
}
} // namespace heaviside::curves
