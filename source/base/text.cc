#include "base/text.h"

#include <heaviside/base/files.h>

#include <boost/algorithm/string.hpp>
#include <boost/algorithm/string/trim_all.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace heaviside
{
std::string read_text_file(const std::string &path, const Location &named_at)
{
  std::string text = decode_text(read_file(path, named_at, 32));
  if (text.find('\0') != std::string::npos)
    throw InputError({path}, "this is not a text file; save it as UTF-8");
  return text;
}

namespace
{
/// The Levenshtein distance between the first 100 letters of two texts. Upper and lower case count as the same.
std::size_t edit_distance(const std::string &first, const std::string &second)
{
  const std::string from = boost::to_lower_copy(first.substr(0, 100));
  const std::string to = boost::to_lower_copy(second.substr(0, 100));
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from)
  {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < to.size(); ++j)
    {
      const std::size_t replaced = diagonal + (letter == to[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}
} // namespace

std::string tidy(const std::string &text)
{
  return boost::trim_fill_copy(text, " ");
}

std::vector<std::string> split(const std::string &text, char separator)
{
  std::vector<std::string> pieces;
  if (!tidy(text).empty())
    boost::split(pieces, text, [separator](char letter) { return letter == separator; });
  std::transform(pieces.begin(), pieces.end(), pieces.begin(), tidy);
  return pieces;
}

std::string join(const std::vector<std::string> &pieces, const std::string &separator)
{
  return boost::join(pieces, separator);
}

std::string list_some(std::vector<std::string> names)
{
  constexpr std::size_t most = 40;
  const std::string rest = names.size() > most ? " and " + std::to_string(names.size() - most) + " more" : "";
  names.resize(std::min(names.size(), most));
  return join(names, ", ") + rest;
}

bool may_have_decimal_comma(const std::string &text)
{
  const auto is_digit = boost::is_digit();
  for (std::size_t i = 1; i + 1 < text.size(); ++i)
    if (text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]))
      return true;
  return false;
}

std::string printable(std::string text)
{
  constexpr std::size_t kept = 1500;
  if (text.size() > 2 * kept)
    text = decode_text(text.substr(0, kept) + " ... " + text.substr(text.size() - kept));
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < ' ' && letter != '\n' && letter != '\t'; },
      '?');
  return text;
}

std::optional<double> to_number(const std::string &text)
{
  const bool has_plus = text.size() > 1 && text[0] == '+' && text[1] != '-';
  const char *end = text.data() + text.size();
  double value = 0;
  const auto result = std::from_chars(text.data() + (has_plus ? 1 : 0), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::string to_exact_text(double value)
{
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value == 0 ? 0. : value).ptr};
}

bool is_similar(const std::string &first, const std::string &second)
{
  return edit_distance(first, second) <= std::max<std::size_t>(2, first.size() / 5);
}

std::string suggest(const std::string &name, const std::vector<std::string> &valid)
{
  if (valid.empty())
    return "none is valid here";
  const auto nearest = std::min_element(valid.begin(), valid.begin() + std::min<std::size_t>(valid.size(), 10000),
                                        [&](const auto &first, const auto &second)
                                        { return edit_distance(name, first) < edit_distance(name, second); });
  return (boost::iequals(name, *nearest) ? "names are case-sensitive, and " : "") +
         ("the nearest valid name is '" + *nearest) + "' (valid: " + list_some(valid) + ")";
}

double rounded_to_digits(double value, int n_digits)
{
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - n_digits);
  return std::isnormal(unit) ? unit * std::round(value / unit) : value;
}

double rounded_down(double positive)
{
  const double power = std::pow(10, std::floor(std::log10(positive)));
  return power * (positive >= 5 * power ? 5 : (positive >= 2 * power ? 2 : 1));
}

std::string to_per_cent(double share)
{
  return to_text(rounded_to_digits(100 * share, 2)) + " %";
}
} // namespace heaviside
