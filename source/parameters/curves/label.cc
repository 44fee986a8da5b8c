#include "parameters/curves/label.h"

#include "parameters/curves/numbers.h"

#include <algorithm>

namespace heaviside::curves
{
namespace
{
constexpr std::size_t longest_label = 200;
constexpr Text delimiters = " \t_,:;=";

struct Bracket
{
  Text contents;
  /// Whether the bracket belongs to a SPICE trace: V(out), I(R1), Ic(Q1).
  bool is_trace = false;
};

/// Returns the outermost brackets of the cell, and blanks them in `outside`.
std::vector<Bracket> take_brackets(Text cell, std::string &outside)
{
  std::vector<Bracket> brackets;
  for (std::size_t open = 0; (open = cell.find_first_of("([{<", open)) != Text::npos;)
  {
    std::size_t close = open + 1;
    for (int depth = 1; close < cell.size(); ++close)
      if (Text("([{<").find(cell[close]) != Text::npos)
        ++depth;
      else if (Text(")]}>").find(cell[close]) != Text::npos && --depth == 0)
        break;
    std::size_t word = open;
    while (word > 0 && is_letter(cell[word - 1]))
      --word;
    brackets.push_back({trimmed(cell.substr(open + 1, close - open - 1)),
                        cell[open] == '(' && open - word <= 2 && is_among(cell.substr(word, 1), {"V", "I"})});
    close = std::min(close + 1, cell.size());
    outside.replace(open, close - open, close - open, ' ');
    open = close;
  }
  return brackets;
}

/// Whether a capital at this place begins a word within a word, as in "timeMs" or "NodeVoltage", but not in "mV".
bool begins_inner_word(Text text, std::size_t place)
{
  return place > 1 && is_capital(text[place]) && is_small(text[place - 1]) && is_small(text[place - 2]);
}

/// The score of the most telling name among the words of the text; 0 without one.
int score_names(Text text, const Quantity &quantity)
{
  int score = 0;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = std::max(end, begin + 1))
  {
    for (end = begin; end < text.size() && is_letter(text[end]) && (end == begin || !begins_inner_word(text, end));)
      ++end;
    if (const std::optional<int> index = index_of_name(text.substr(begin, end - begin), quantity))
      score = std::max({score, Label::best_name - *index, Label::least_name});
  }
  return score;
}

/// Whether the text ends with a word that is too long for the symbol of a unit.
bool ends_with_long_word(Text text)
{
  constexpr int long_word = 4;
  return std::find_if_not(text.rbegin(), text.rend(), is_letter) - text.rbegin() >= long_word;
}

/// The longest run of words that is a unit of the quantity, as in "h_a_per_m", "B/mT", "Time in us", "CH1V" or "UkV".
/// It is empty if there is none.
Text find_unit_among_words(Text text, const Quantity &quantity)
{
  constexpr int most_words = 4;
  const auto is_delimiter = [&](std::size_t place) { return delimiters.find(text[place]) != Text::npos; };
  Text longest;
  for (std::size_t begin = 0; begin < text.size(); ++begin)
  {
    // A unit may follow a slash only behind a name: "t/ms" is a time in ms, but "kV/us" is no time.
    const bool follows_slash =
        begin > 0 && text[begin - 1] == '/' &&
        (score_names(text.substr(0, begin), quantity) > 0 || ends_with_long_word(text.substr(0, begin - 1)));
    const bool begins_word = begin == 0 || is_delimiter(begin - 1) || follows_slash || is_digit(text[begin - 1]) ||
                             begins_inner_word(text, begin);
    if (is_delimiter(begin) || (!begins_word && !index_of_name(text.substr(0, begin), quantity)))
      continue;
    // A unit behind a number describes the test, as in "Surge 10 kV", unless the number is that of a channel.
    const std::vector<Text> before = words_of(text.substr(0, begin), delimiters);
    if (!before.empty() && is_figure(before.back()) &&
        !(before.size() > 1 && is_among(before.end()[-2], {"channel", "ch", "probe", "sensor", "input", "AI"})))
      continue;
    int n_words = 0;
    for (std::size_t end = begin + 1; end <= text.size() && n_words < most_words; ++end)
      if ((end == text.size() || is_delimiter(end)) && !is_delimiter(end - 1))
      {
        ++n_words;
        const Text words = text.substr(begin, end - begin);
        const std::optional<FoundUnit> unit = find_unit(words, quantity);
        const bool is_last = trimmed(text.substr(end)).empty();
        const bool follows_name = !before.empty() && (index_of_name(before.back(), quantity) || before.back() == "in");
        if (unit && words.size() > longest.size() &&
            (begins_word ? words.size() > 1 || is_last || follows_name : words.size() > 1 && unit->is_exact))
          longest = words;
      }
  }
  return longest;
}

/// Whether the words outside brackets, in which no unit of the quantity was found, hold some other unit. A unit behind
/// a number, as in "50 Hz", only describes the test.
bool has_other_unit(Text text, const Quantity &quantity, const Request &request)
{
  const std::vector<Text> words = words_of(text, " \t_,:;=/");
  for (std::size_t place = 0; place < words.size(); ++place)
    if (is_foreign_unit(words[place]) &&
        (place == 0 || !is_figure(words[place - 1]) || find_unit(words[place], quantity)))
      return true;
  // A differential permeability is a slope, and no ratio of B and H.
  if (!request.is_waveform && has_word(text, {"differential", "incremental", "diff"}))
    return true;
  if (!words.empty() && words.back() == "%")
    return true;
  const std::size_t slash = text.find('/');
  return has_word(text, {"per"}) || (slash != Text::npos && !means_no_unit(trimmed(text.substr(slash + 1))) &&
                                     !is_any_name(trimmed(text.substr(slash + 1)), request) && !has_word(text, {"dt"}));
}

/// Whether the text has a multiplier such as "x1000". That is ambiguous: the numbers may have been multiplied already,
/// or may have to be.
bool has_multiplier(Text text)
{
  const auto is_times_ten = [](Text word) { return begins_with(word, "x10") || begins_with(word, "x1e"); };
  return text.find("*1") != Text::npos || text.find("10^") != Text::npos ||
         any_of(words_of(text, " \t_,:;=()[]{}"), is_times_ten);
}
} // namespace

Label::Label(Text cell, const Quantity &quantity, const Request &request, Context context)
{
  cell = trimmed(cell.substr(0, longest_label));
  std::string outside(cell);
  std::string doubt;
  bool is_multiplied = false;
  // A bracket holds a name, a SPICE node, a unit of the quantity, or else a unit that is unknown.
  for (const auto &[contents, is_trace] : take_brackets(cell, outside))
  {
    std::optional<FoundUnit> found = find_unit(contents, quantity, context.letter_case);
    const bool is_node = is_trace && request.is_waveform;
    if (is_node && contents.size() == 1) // "V(a)" is no current
      continue;
    if (!found && !is_node && !has_digit(contents)) // "(in kV)"
      found = find_unit(find_unit_among_words(contents, quantity), quantity, context.letter_case);

    if (is_any_name(contents, request) && !(found && found->is_exact)) // "B(H)", "U(t)"
      score = std::max(score, index_of_name(contents, quantity) ? name_in_brackets : 0);
    else if (found && is_node && !found->is_exact && context.may_be_from_spice)
      doubt = found->is_scaled()
                  ? "the " + excerpt(contents) + " of " + excerpt(cell) + " is taken for a node, not for a unit"
                  : "";
    else if (found)
      unit = found;
    else if (!means_no_unit(contents) && (!is_node || is_foreign_unit(contents)))
      unknown_unit = contents;
    is_multiplied = is_multiplied || (!found && !is_node && has_multiplier(contents));
  }

  // If no bracket holds a unit, the words outside the brackets may have one.
  if (unit)
    score = unit_in_brackets;
  else if (const Text words = find_unit_among_words(outside, quantity); !words.empty())
  {
    unit = find_unit(words, quantity, context.letter_case);
    // "Channel A (W)" is not in amperes.
    if (!unknown_unit.empty() && words.size() == 1)
      unit.reset();
    if (!index_of_name(words, quantity))
      outside.replace(words.data() - outside.data(), words.size(), words.size(), ' ');
    // The name makes the "T" of "B/T" a unit rather than a time.
    score = words == cell || score_names(outside, quantity) > 0 ? unit_alone : unit_among_words;
  }
  else if (unknown_unit.empty() && has_other_unit(outside, quantity, request))
    unknown_unit = cell;
  const int name_score = score_names(outside, quantity);
  has_name = name_score > 0;
  score += name_score;

  if (unit)
    unknown_unit.clear();
  if (!doubt.empty() && score < unit_in_brackets)
    unit.emplace().doubt = doubt;
  if (is_multiplied || has_multiplier(outside))
    unknown_unit = cell;
}

std::optional<int> index_of_name(Text word, const Quantity &quantity)
{
  for (std::size_t index = 0; index < quantity.names.size() && !word.empty(); ++index)
    if (const std::string &name = quantity.names[index];
        is_same(word, name) || (!name.empty() && (name[0] & 0x80) != 0 && is_same(word, with_plain_characters(name))))
      return static_cast<int>(index);
  return std::nullopt;
}

bool is_any_name(Text word, const Request &request)
{
  return any_of(request.quantities(), [&](auto *one) { return index_of_name(word, *one); });
}

int best_score(Text cell, const Request &request)
{
  int best = 0;
  for (const Quantity *quantity : request.quantities())
    best = std::max(best, Label(cell, *quantity, request).score);
  return best;
}

bool means_no_unit(Text text)
{
  return is_among(text, {"", "-", "--", "1", "a.u.", "au", "arb", "arb. units", "p.u.", "pu", "SI", "relative", "rel.",
                         "dimensionless", "unitless"}) ||
         is_among(text,
                  {"peak", "normalised", "normalized", "measured", "simulated", "filtered", "smoothed", "averaged"});
}
} // namespace heaviside::curves
