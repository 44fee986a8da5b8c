#include "parameters/curves/units.h"

#include "base/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

namespace heaviside::curves
{
namespace
{
constexpr std::size_t longest_unit = 40;

/// Replaces words by their symbols, and drops blanks and signs of multiplication: "kiloampere per meter" becomes
/// "kA/m".
std::string in_symbols(Text text)
{
  // Of two words that begin alike, the longer comes first.
  static const std::vector<std::pair<Text, Text>> symbols = {
      {"femto", "f"}, {"pico", "p"},      {"nano", "n"},     {"micro", "u"},     {"milli", "m"},      {"centi", "c"},
      {"kilo", "k"},  {"mega", "M"},      {"meg", "M"},      {"seconds", "s"},   {"second", "s"},     {"secs", "s"},
      {"sec", "s"},   {"minutes", "min"}, {"minute", "min"}, {"mins", "min"},    {"hours", "h"},      {"hour", "h"},
      {"hrs", "h"},   {"hr", "h"},        {"volts", "V"},    {"volt", "V"},      {"amperes", "A"},    {"ampere", "A"},
      {"amps", "A"},  {"amp", "A"},       {"turns", ""},     {"turn", ""},       {"at/", "A/"},       {"teslas", "T"},
      {"tesla", "T"}, {"gausses", "G"},   {"gauss", "G"},    {"oersteds", "Oe"}, {"oersted", "Oe"},   {"meters", "m"},
      {"meter", "m"}, {"metres", "m"},    {"metre", "m"},    {"inch", "in"},     {"siemens", "S"},    {"ohms", "Ohm"},
      {"ohm", "Ohm"}, {"Ω", "Ohm"},       {"kelvin", "K"},   {"celsius", "C"},   {"fahrenheit", "F"}, {"degrees", ""},
      {"deg", ""},    {"°", ""},          {"per", "/"},      {"dc", ""},         {"мк", "u"},         {"см", "cm"},
      {"м", "m"},     {"к", "k"},         {"н", "n"},        {"с", "s"},         {"В", "V"},          {"А", "A"},
      {"Тл", "T"}};
  std::string result;
  while (!text.empty())
  {
    const auto word =
        std::find_if(symbols.begin(), symbols.end(), [&](const auto &one) { return begins_with(text, one.first); });
    const bool is_hyphen = text[0] == '-' && text.size() > 1 && !is_digit(text[1]);
    if (word != symbols.end())
      result += word->second;
    else if (!is_hyphen && Text(" _*^.()").find(text[0]) == Text::npos)
      result += text[0];
    text.remove_prefix(word != symbols.end() ? word->first.size() : 1);
  }
  return result;
}

/// The spellings of a unit's symbol: "A/m" is also written "Apm", "Am" and "Am-1". They are cached, since every heading
/// is compared with every symbol.
const std::vector<std::string> &spellings_of(const std::string &symbol)
{
  thread_local std::map<std::string, std::vector<std::string>> known;
  std::vector<std::string> &spellings = known[symbol];
  if (spellings.empty())
  {
    const std::string plain = in_symbols(with_plain_characters(symbol));
    spellings = {plain};
    if (const std::size_t slash = plain.find('/'); slash != std::string::npos)
    {
      const std::string above = plain.substr(0, slash);
      const std::string below = plain.substr(slash + 1);
      spellings.insert(spellings.end(), {above + "p" + below, above + below, above + below + "-1"});
    }
  }
  return spellings;
}

/// The unit of the quantity that the text spells, without a factor. It prefers the unit whose letter case fits, and
/// notes a doubt where only the case would tell milli from mega.
std::optional<FoundUnit> find_symbol(Text text, const Quantity &quantity, LetterCase letter_case)
{
  const std::string written = text.size() > longest_unit ? "" : in_symbols(text);
  if (written.empty())
    return std::nullopt;
  const Quantity::Unit *exact = nullptr;
  std::vector<const Quantity::Unit *> alike;
  for (const Quantity::Unit &unit : quantity.units)
    for (const std::string &spelling : spellings_of(unit.symbol))
      if (is_same(spelling, written))
      {
        alike.push_back(&unit);
        // A program that capitalises words makes "M V" of "mV".
        if (spelling == written && exact == nullptr && text.substr(0, 2) != "M ")
          exact = &unit;
      }
  if (alike.empty())
    return std::nullopt;

  // Where the case cannot decide, the unit that the quantity lists first is the likelier one.
  const bool is_case_lost = letter_case == LetterCase::lost && !has_small_letter(text);
  FoundUnit found{exact != nullptr && !is_case_lost ? *exact : *alike[0], exact != nullptr};
  const bool has_rival = any_of(alike, [&](auto *unit) { return !found.converts_as(*unit); });
  const bool swaps_milli_and_mega = is_same(written.substr(0, 1), "m") && written[0] != found.symbol[0];
  const bool is_time = quantity.units[0].symbol == "s";
  // A time is never in doubt, since nobody means megaseconds.
  if (has_rival ? swaps_milli_and_mega || (written[0] == 'M' && (!found.is_exact || letter_case != LetterCase::mixed))
                : swaps_milli_and_mega && letter_case == LetterCase::mixed && !is_time)
    found.doubt =
        excerpt(text) + " is taken for " + found.symbol + ", but its letter case does not tell milli from mega";
  return found;
}

/// Removes a number such as "2.5", "1e3" or "10^3" from the beginning of the text.
std::optional<double> take_factor(Text &text)
{
  const auto take = [&](auto &value)
  {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    text.remove_prefix(end - text.data());
    return error == std::errc();
  };
  double factor = 0;
  if (text.empty() || !is_digit(text[0]) || !take(factor))
    return std::nullopt;
  if (int exponent = 0; begins_with(text, "^"))
  {
    text.remove_prefix(1);
    factor = take(exponent) ? std::pow(factor, exponent) : 0;
  }
  return std::isnormal(factor) ? std::optional(factor) : std::nullopt;
}

/// Reads a factor with or without a unit behind it, such as "10^3 A/m".
std::optional<FoundUnit> find_multiple(Text text, const Quantity &quantity, LetterCase letter_case)
{
  Text symbol = text;
  const std::optional<double> factor = take_factor(symbol);
  if (!factor)
    return std::nullopt;
  std::optional<FoundUnit> found = trimmed(symbol).empty() ? FoundUnit() : find_symbol(symbol, quantity, letter_case);
  if (found)
  {
    found->symbol = text;
    found->factor *= *factor;
  }
  return found;
}
} // namespace

std::optional<FoundUnit> find_unit(Text text, const Quantity &quantity, LetterCase letter_case)
{
  // In a file only a power of ten before a unit is a factor. Other numbers describe the test, as in "Voltage (10 kV)",
  // and a power of ten alone could multiply or divide.
  if ((begins_with(text, "10^") || begins_with(text, "1e")) && !is_digit(text.back()))
    return find_multiple(text, quantity, letter_case);
  return find_symbol(text, quantity, letter_case);
}

std::optional<FoundUnit> find_stated_unit(Text text, const Quantity &quantity)
{
  const std::string plain = with_plain_characters(text);
  const std::optional<FoundUnit> found = find_symbol(plain, quantity, LetterCase::mixed);
  return found ? found : find_multiple(plain, quantity, LetterCase::mixed);
}

bool is_foreign_unit(Text word)
{
  // Such a unit is a prefix, a symbol, and perhaps the kind of measurement: "GV", "mVrms".
  if (word.size() > 1 && Text("fpnumkMG").find(word[0]) != Text::npos)
    for (const Text symbol : {"V", "A", "W", "T", "H", "F", "J", "N", "Wb", "Ohm", "Pa"})
      if (word.substr(1, symbol.size()) == symbol &&
          is_among(word.substr(1 + symbol.size()), {"", "ac", "p", "pk", "pp", "peak", "rms", "eff"}))
        return true;
  return is_among(word, {"day", "days", "years", "div", "dB", "dBV", "dBm", "dBuV", "Hz", "kHz", "MHz", "GHz",
                         "percent", "counts", "ticks", "LSB", "cycles"});
}

std::string list_units(const Quantity &quantity)
{
  std::vector<std::string> symbols;
  symbols.reserve(quantity.units.size());
  for (const Quantity::Unit &unit : quantity.units)
    symbols.push_back(unit.symbol);
  return join(symbols, ", ");
}
} // namespace heaviside::curves
