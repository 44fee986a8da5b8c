#include "parameters/curves/numbers.h"

#include "base/text.h"

#include <algorithm>

namespace heaviside::curves
{
Numeral::Numeral(Text cell)
{
  const auto at = [&](std::size_t place) { return place < cell.size() ? cell[place] : '\0'; };
  const auto after_sign = [&](std::size_t place) { return at(place) == '+' || at(place) == '-' ? place + 1 : place; };
  std::size_t end = after_sign(0);
  while (is_digit(at(end)) || at(end) == '.' || at(end) == ',' ||
         ((at(end) == ' ' || at(end) == '\'') && is_digit(at(end + 1))))
    ++end;
  // Fortran writes D for the exponent.
  if (Text("eEdD").find(at(end)) != Text::npos && is_digit(at(after_sign(end + 1))))
    for (end = after_sign(end + 1); is_digit(at(end));)
      ++end;
  digits = cell.substr(0, end);
  suffix = trimmed(cell.substr(end));
}

bool Numeral::is_grouped_by(char mark) const
{
  const std::size_t begin = digits.find_first_of("0123456789");
  std::size_t place = digits.find(mark);
  if (place == Text::npos || begin >= place || place - begin > 3 || digits[begin] == '0' ||
      digits.find_first_not_of("+-") != begin || digits.find_first_not_of("0123456789", begin) != place)
    return false;
  for (; place < digits.size() && digits[place] == mark; place += 4)
    if (std::min(digits.find_first_not_of("0123456789", place + 1), digits.size()) != place + 4)
      return false;
  return digits.find(mark, place) == Text::npos && digits.find_first_of("eEdD") == Text::npos;
}

std::optional<double> Numeral::value(char decimal_mark) const
{
  std::string plain;
  char group_mark = 0;
  for (const char letter : digits)
    if (letter == decimal_mark)
      plain += '.';
    else if (letter == '.' || letter == ',' || letter == ' ' || letter == '\'')
    {
      if (letter != group_mark && (group_mark != 0 || !is_grouped_by(letter)))
        return std::nullopt;
      group_mark = letter;
    }
    else
      plain += letter == 'd' || letter == 'D' ? 'e' : letter;
  return to_number(plain);
}

std::optional<double> Numeral::value_with_any_mark() const
{
  const std::optional<double> with_point = value('.');
  return with_point ? with_point : value(',');
}

bool is_figure(Text word)
{
  return has_digit(word) && word.find_first_not_of("0123456789+-.,/xeE") == Text::npos && is_digit(word.back()) &&
         !is_letter(word[0]);
}

std::optional<double> spice_factor(Text suffix)
{
  for (const auto &[symbol, factor] :
       {std::pair("f", 1e-15), {"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"m", 1e-3}, {"k", 1e3}, {"meg", 1e6}})
    if (is_same(suffix, symbol))
      return factor;
  return std::nullopt;
}

bool is_missing_value(Text cell)
{
  return begins_with_spreadsheet_error(cell) ||
         is_among(cell, {"nan", "-nan", "n/a", "na", "inf", "+inf", "-inf", "infinity", "-infinity", "∞", "-∞", "null",
                         "none", "?", "error"});
}

bool begins_with_spreadsheet_error(Text text)
{
  const auto errors = {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#WERT!"};
  return any_of(errors, [&](Text error) { return begins_with(text, error); });
}
} // namespace heaviside::curves
