#include "parameters/curves/remarks.h"

#include "parameters/curves/label.h"
#include "parameters/curves/numbers.h"

namespace heaviside::curves
{
namespace
{
constexpr std::size_t longest_remark = 400;

struct Word
{
  Text text;
  bool is_bracketed = false;
};

/// Splits a remark into words. A name is parted from its unit, so "B/mT" is two words, but "A/m" is one.
std::vector<Word> words_in(const Line &line, const Request &request)
{
  const Text text = line.text.substr(0, longest_remark);
  std::vector<Word> words;
  for (const Text whole : words_of(text, " \t,;\"()[]#%:="))
  {
    const std::size_t begin = whole.data() - text.data();
    const std::size_t end = begin + whole.size();
    const bool is_bracketed = begin > 0 && end < text.size() && Text("([").find(text[begin - 1]) != Text::npos &&
                              Text(")]").find(text[end]) != Text::npos;
    const Text name = whole.substr(0, whole.find_first_of("/_"));
    if (!is_bracketed && name.size() < whole.size() && is_any_name(name, request))
    {
      words.push_back({name});
      if (name.size() + 1 < whole.size())
        words.push_back({whole.substr(name.size() + 1)});
    }
    else
      words.push_back({whole.substr(0, whole.find_last_not_of('.') + 1), is_bracketed});
  }
  return words;
}
} // namespace

bool states_units(const Line &line)
{
  const Text start = line.text.substr(0, line.text.find_first_of(",;\t:=(["));
  return has_word(start, {"unit", "units", "XUnit", "YUnit", "XUnits", "YUnits", "HUnit", "VUnit"});
}

std::vector<const Quantity *> named_quantities(const Line &line, const Request &request)
{
  const std::vector<Word> words = words_in(line, request);
  std::vector<const Quantity *> by_word(words.size());
  for (const Quantity *quantity : request.quantities())
  {
    // A quantity stands where its most telling name does, so that "Magnetic field B, field strength H" gives B first.
    std::optional<std::pair<int, std::size_t>> best;
    for (std::size_t place = 0; place < words.size(); ++place)
      if (const std::optional<int> index = index_of_name(words[place].text, *quantity);
          index && (!best || *index < best->first))
        best = {*index, place};
    if (best && by_word[best->second] == nullptr)
      by_word[best->second] = quantity;
  }
  boost::remove_erase(by_word, nullptr);
  return by_word;
}

std::optional<FoundUnit> unit_in_remark(const Line &line, std::size_t column, int axis, const Quantity &quantity,
                                        const Request &request)
{
  const std::vector<Word> words = words_in(line, request);
  const auto is_any_unit = [&](const Word &word) { return is_unit(word.text, request); };
  const bool is_statement = states_units(line) || (words.size() > 1 && all_of(words, is_any_unit));
  const bool names_both = named_quantities(line, request).size() > 1;
  // A line with a unit for each axis, such as "Elapsed us Reading mV", describes the columns, though its names are
  // unknown.
  const auto has_unit_of = [&](const Axis &one)
  {
    for (std::size_t place = 1; place < words.size(); ++place)
      if (words[place].text.size() > 1 && !is_figure(words[place - 1].text) &&
          find_unit(words[place].text, one.quantity))
        return true;
    return false;
  };
  const bool has_both_units = has_unit_of(request.axes[0]) && has_unit_of(request.axes[1]);
  const bool is_short_heading =
      words.size() <= 4 && !words.empty() && index_of_name(words[0].text, request.axes[0].quantity);
  const LetterCase letter_case = has_small_letter(line.text) ? LetterCase::mixed : LetterCase::capitals;

  // A word counts as a unit only where one is expected, since "Steel M" and "Sample G" are titles.
  std::vector<FoundUnit> units;
  for (std::size_t place = 0; place < words.size(); ++place)
  {
    const auto &[word, is_bracketed] = words[place];
    const Text previous = place > 0 ? words[place - 1].text : "";
    const Text next = place + 1 < words.size() ? words[place + 1].text : "";
    const bool follows_name = index_of_name(previous, quantity).has_value();
    // "10 kV" and "Range (mV): 200" describe the test, not the rows.
    if ((!is_bracketed && is_figure(previous)) || (!is_statement && !names_both && is_figure(next)))
      continue;
    // In "V in mV" and "V (mV)", the "V" is a name.
    if (!is_bracketed && !is_statement && index_of_name(word, quantity) &&
        (is_same(next, "in") || find_unit(next, quantity)))
      continue;
    const std::optional<FoundUnit> unit = find_unit(word, quantity, letter_case);
    if (unit && (unit->is_exact || word.size() > 1 || is_statement || is_bracketed) &&
        (is_statement || is_bracketed || follows_name || is_same(previous, "in") || names_both || has_both_units ||
         is_short_heading))
      units.push_back(*unit);
    else if (is_bracketed && follows_name && names_both && best_score(word, request) == 0 && !means_no_unit(word) &&
             !is_among(previous, {"V", "I"}))
      refuse_unit(word, line.number, axis, quantity, request);
  }

  const bool is_of_this_axis = axis == 0 ? has_word(line.text, {"horizontal", "XUnit", "XUnits", "HUnit"})
                                         : has_word(line.text, {"vertical", "YUnit", "YUnits", "VUnit"});
  if (units.empty() && is_statement && is_of_this_axis && request.is_waveform && !words.empty() &&
      !means_no_unit(words.back().text) && !has_word(words.back().text, {"unit", "units"}))
    refuse_unit(words.back().text, line.number, axis, quantity, request);
  if (units.empty())
    return std::nullopt;
  if (all_of(units, [&](const FoundUnit &unit) { return unit.converts_as(units[0]); }))
    return units[0];
  // "Vertical Units,V,mV" has a cell for each column.
  if (std::optional<FoundUnit> own = find_unit(line.cell(column).text, quantity, letter_case); own && is_statement)
    return own;
  throw InputError({request.path, line.number}, "it is ambiguous which unit of " + excerpt(line.text) +
                                                    " is that of the " + name_of(quantity) + "; " +
                                                    request.axes[axis].advice("unit", "give it in a heading"));
}

void refuse_unit(Text unit, unsigned int line, int axis, const Quantity &quantity, const Request &request)
{
  throw InputError({request.path, line}, "the header has the unknown unit " + excerpt(unit) + " for the " +
                                             name_of(quantity) + "; use one of " + list_units(quantity) + ", or " +
                                             request.axes[axis].advice("unit", "convert the numbers"));
}
} // namespace heaviside::curves
