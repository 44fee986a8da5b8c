#include "parameters/curves/spice.h"

#include "parameters/curves/numbers.h"
#include "parameters/curves/table.h"

#include <algorithm>

namespace heaviside::curves
{
namespace
{
using Lines = std::vector<Line>;

/// If the line begins a piecewise linear source, the text of its pairs: what follows the keyword PWL.
std::optional<Text> after_keyword(const Line &line, const Request &request)
{
  if (line.is_comment || line.cell(0).is_number)
    return std::nullopt;
  const auto begins_with_pair = [&](const std::vector<Text> &words)
  { return words.size() > 1 && is_number(words[0], request) && is_number(words[1], request); };
  // PSpice's stimulus files have each pair in brackets.
  if (begins_with(trimmed(line.text), "(") && begins_with_pair(words_of(line.text, " \t,()")))
    return line.text;
  for (const Text word : words_of(line.text, " \t("))
    if (is_same(word, "PWL"))
    {
      const Text rest = line.text.substr(word.data() + word.size() - line.text.data());
      const std::vector<Text> words = words_of(rest, " \t,()");
      if (words.empty() ? begins_with(trimmed(rest), "(") : begins_with_pair(words))
        return rest;
    }
  return std::nullopt;
}

void add_to_pairs(const Cell &cell, const Line &line, Lines &pairs)
{
  if (pairs.empty() || pairs.back().cells.size() == 2)
    pairs.push_back({line.number, line.text.substr(cell.text.data() - line.text.data())});
  pairs.back().cells.push_back(cell);
}

/// Gathers the numbers of a PWL source, from `first_text` on to the end of the file, into one line for each pair.
Lines pairs_of_source(Lines::const_iterator line, Lines::const_iterator end, Text first_text, const Request &request)
{
  Lines pairs;
  for (const auto first = line; line != end; ++line)
  {
    Text text = line == first ? first_text : trimmed(line->text);
    if (line->is_comment || is_same(text, ".end"))
      continue;
    text = text.substr(0, text.find(';'));
    text.remove_prefix(line != first && begins_with(text, "+") ? 1 : 0);
    for (const Text word : words_of(text, " \t,()"))
      if (is_number(word, request))
        add_to_pairs({word, true}, *line, pairs);
      else
        refuse_row(*line, request, "keep one PWL source, with numbers alone");
  }
  if (!pairs.empty() && pairs.back().cells.size() < 2)
    refuse_row(pairs.back(), request);
  return pairs;
}
} // namespace

void unfold_spice_pairs(Lines &lines, const Request &request)
{
  for (auto line = lines.cbegin(); line != lines.cend(); ++line)
    if (const std::optional<Text> rest = after_keyword(*line, request))
    {
      lines = pairs_of_source(line, lines.cend(), *rest, request);
      return;
    }

  // Without the keyword, lines of several pairs are recognised by their times, which rise from pair to pair.
  if (request.states_a_column() || request.sample_interval > 0)
    return;
  const auto holds_pairs = [](const Line &line)
  { return line.cells.size() % 2 == 0 && line.count_numbers() == line.cells.size(); };
  const auto wide = std::find_if(lines.begin(), lines.end(), [](const Line &line) { return line.cells.size() > 2; });
  if (wide == lines.end() || !all_of(lines, holds_pairs))
    return;
  Lines pairs;
  bool has_suffix = false;
  bool is_ragged = false;
  for (const Line &line : lines)
    for (const Cell &cell : line.cells)
    {
      add_to_pairs(cell, line, pairs);
      has_suffix = has_suffix || spice_factor(Numeral(cell.text).suffix);
      is_ragged = is_ragged || line.cells.size() != wide->cells.size();
    }
  const auto is_earlier = [](const Line &one, const Line &other)
  { return rough_value(one.cells[0]) < rough_value(other.cells[0]); };
  // ngspice repeats the time beside each of its columns.
  const auto repeats_time = [](const Line &line) { return line.is_comment || line.cell(0).text == line.cell(2).text; };
  if (!std::is_sorted(pairs.begin(), pairs.end(), is_earlier) || all_of(lines, repeats_time))
    return;
  if (has_suffix || pairs.front().number == pairs.back().number || (is_ragged && wide->separator != ','))
    lines = pairs;
  else if (std::adjacent_find(pairs.begin(), pairs.end(), std::not_fn(is_earlier)) == pairs.end())
    throw InputError({request.path, wide->number}, "it is ambiguous whether " + excerpt(wide->text) +
                                                       " holds several columns or several pairs of time and value; " +
                                                       request.column_advice() +
                                                       ", or enclose the pairs in 'PWL(' and ')'");
}

bool is_spice_step(const Line &line)
{
  return begins_with(line.text, "Step Information");
}
} // namespace heaviside::curves
