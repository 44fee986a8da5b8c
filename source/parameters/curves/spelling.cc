#include "parameters/curves/spelling.h"

#include "base/text.h"

#include <boost/locale/utf.hpp>

#include <algorithm>
#include <map>

namespace heaviside::curves
{
std::string with_plain_characters(Text text)
{
  namespace utf = boost::locale::utf;
  static const std::map<utf::code_point, Text> replacements = {
      {U'−', "-"},   {U'–', "-"},   {U'‑', "-"},   {U'‐', "-"},   {0x2009, " "}, {0x202F, " "}, {0x3000, " "},
      {0xFEFF, ""},  {U'“', "\""},  {U'”', "\""},  {U'’', "'"},   {U'×', "x"},   {U'·', "*"},   {U'⋅', "*"},
      {0x00B5, "u"}, {0x03BC, "u"}, {0x039C, "U"}, {0x2126, "Ω"}, {U'℃', "°C"},  {U'º', "°"},   {U'⁻', "^-"},
      {U'¹', "^1"},  {U'²', "^2"},  {U'³', "^3"},  {U'⁴', "^4"},  {U'⁵', "^5"},  {U'⁶', "^6"},  {U'⁹', "^9"}};
  constexpr utf::code_point full_width_offset = 0xFEE0;
  std::string result;
  result.reserve(text.size());
  for (auto next = text.begin(); next != text.end();)
  {
    const auto first = next;
    const utf::code_point letter = utf::utf_traits<char>::decode(next, text.end());
    if (letter < 0x80)
      result += letter == '\f' ? ' ' : static_cast<char>(letter);
    else if (letter > full_width_offset + ' ' && letter <= full_width_offset + '~')
      result += static_cast<char>(letter - full_width_offset);
    else if (const auto replacement = replacements.find(letter); replacement == replacements.end())
      result.append(first, next);
    else
    {
      const bool continues_exponent = result.size() > 1 && Text(result).substr(result.size() - 2) == "^-";
      result += replacement->second.substr(continues_exponent && begins_with(replacement->second, "^") ? 1 : 0);
    }
  }
  return result;
}

bool has_digit(Text text)
{
  return any_of(text, is_digit);
}

bool has_letter(Text text)
{
  return any_of(text, is_letter);
}

bool has_small_letter(Text text)
{
  return any_of(text, is_small);
}

bool is_same(Text first, Text second)
{
  const auto small = [](char letter) { return is_capital(letter) ? letter - 'A' + 'a' : letter; };
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
                    [&](char one, char other) { return small(one) == small(other); });
}

bool begins_with(Text text, Text beginning)
{
  return is_same(text.substr(0, beginning.size()), beginning);
}

bool is_among(Text text, std::initializer_list<Text> words)
{
  return any_of(words, [&](Text word) { return is_same(text, word); });
}

Text trimmed(Text text)
{
  constexpr Text blanks = " \t\"";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<Text> words_of(Text text, Text delimiters)
{
  std::vector<Text> words;
  for (std::size_t begin = 0; (begin = text.find_first_not_of(delimiters, begin)) != Text::npos;)
    begin += words.emplace_back(text.substr(begin, text.find_first_of(delimiters, begin) - begin)).size();
  return words;
}

bool has_word(Text text, std::initializer_list<Text> words)
{
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1)
  {
    end = std::find_if_not(text.begin() + begin, text.end(), is_letter) - text.begin();
    if (is_among(text.substr(begin, end - begin), words))
      return true;
  }
  return false;
}

std::string excerpt(Text text)
{
  std::size_t size = std::min<std::size_t>(text.size(), 60);
  // The cut must not fall within a character of UTF-8.
  while (size < text.size() && (text[size] & 0xC0) == 0x80)
    ++size;
  return "'" + tidy(std::string(text.substr(0, size))) + "'";
}
} // namespace heaviside::curves
