#include "base/text.h"

#include <boost/algorithm/string.hpp>
#include <boost/algorithm/string/trim_all.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <numeric>

namespace heaviside
{
namespace
{
std::string decode(std::string bytes)
{
  const bool little_endian = boost::starts_with(bytes, "\xFF\xFE");
  if (little_endian || boost::starts_with(bytes, "\xFE\xFF"))
  {
    std::u16string units;
    for (std::size_t i = 2; i + 1 < bytes.size(); i += 2)
    {
      const auto first = static_cast<unsigned char>(bytes[i]);
      const auto second = static_cast<unsigned char>(bytes[i + 1]);
      units.push_back(static_cast<char16_t>(little_endian ? first + 256 * second : second + 256 * first));
    }
    bytes = boost::locale::conv::utf_to_utf<char>(units);
  }
  else if (boost::starts_with(bytes, "\xEF\xBB\xBF"))
    bytes.erase(0, 3);
  boost::replace_all(bytes, "\r\n", "\n");
  boost::replace_all(bytes, "\r", "\n");
  boost::replace_all(bytes, "\xC2\xA0", " "); // the no-break space of text pasted from a web page
  return bytes;
}
} // namespace

std::string read_text_file(const std::string &path, const Location &named_at)
{
  std::ifstream file(path, std::ios::binary);
  if (!file || std::filesystem::is_directory(path))
    throw InputError(named_at, "cannot read the file '" + path + "'");
  std::string text = decode({std::istreambuf_iterator<char>(file), {}});
  if (text.find('\0') != std::string::npos)
    throw InputError({path}, "this is not a text file; save it as UTF-8");
  return text;
}

namespace
{
/// The Levenshtein distance, whatever the case.
std::size_t edit_distance(const std::string &first, const std::string &second)
{
  const std::string from = boost::to_lower_copy(first);
  const std::string to = boost::to_lower_copy(second);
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
  if (tidy(text).empty())
    return pieces;
  for (std::size_t begin = 0; begin <= text.size();)
  {
    const std::size_t end = std::min(text.find(separator, begin), text.size());
    pieces.push_back(tidy(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return pieces;
}

std::string join(const std::vector<std::string> &pieces, const std::string &separator)
{
  return boost::join(pieces, separator);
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
  const auto nearest = std::min_element(valid.begin(), valid.end(),
                                        [&](const auto &first, const auto &second)
                                        { return edit_distance(name, first) < edit_distance(name, second); });
  return "the nearest valid name is '" + *nearest + "' (valid: " + join(valid, ", ") + ")";
}
} // namespace heaviside
