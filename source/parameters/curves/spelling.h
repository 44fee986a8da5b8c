#pragma once

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/algorithm/cxx11/none_of.hpp>
#include <boost/range/algorithm_ext/erase.hpp>

#include <string>
#include <string_view>
#include <vector>

// Comparing and splitting the text of a curve file, whatever its letter case and its typography.

namespace heaviside::curves
{
using Text = std::string_view;
using boost::algorithm::all_of, boost::algorithm::any_of, boost::algorithm::none_of;

/// Replaces typographic characters by ASCII: minus signs, thin spaces, quotes, superscripts, full-width forms and µ.
std::string with_plain_characters(Text text);

inline bool is_digit(char letter)
{
  return letter >= '0' && letter <= '9';
}
inline bool is_small(char letter)
{
  return letter >= 'a' && letter <= 'z';
}
inline bool is_capital(char letter)
{
  return letter >= 'A' && letter <= 'Z';
}
/// Every byte beyond ASCII counts as a letter.
inline bool is_letter(char letter)
{
  return is_small(letter) || is_capital(letter) || (letter & 0x80) != 0;
}

bool has_digit(Text text);
bool has_letter(Text text);
bool has_small_letter(Text text);

/// These three comparisons ignore the letter case.
bool is_same(Text first, Text second);
bool begins_with(Text text, Text beginning);
bool is_among(Text text, std::initializer_list<Text> words);

/// The text without blanks and quotes at its ends.
Text trimmed(Text text);

/// The text from the beginning of `first` to the end of `last`. Both must be pieces of one text.
inline Text span_of(Text first, Text last)
{
  return {first.data(), static_cast<std::size_t>(last.data() - first.data()) + last.size()};
}

/// The pieces between any of the delimiters, without empty ones.
std::vector<Text> words_of(Text text, Text delimiters);

/// Whether one of these words stands in the text, between characters that are no letters.
bool has_word(Text text, std::initializer_list<Text> words);

/// The text in quotes and cut short, for messages.
std::string excerpt(Text text);
} // namespace heaviside::curves
