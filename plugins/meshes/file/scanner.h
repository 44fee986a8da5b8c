#pragma once

#include <heaviside/base/error.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <string>
#include <string_view>

namespace heaviside::mesh_file
{
/// Reads words and numbers from a file that mixes text with binary data, and knows the line that it is in.
class Scanner
{
public:
  Scanner(std::string path, std::string contents);

  /// Whether `number` reads bytes or text.
  bool is_binary = false;

  /// Skips blanks and line ends, and tells whether the file ends behind them.
  bool is_at_end();

  /// Reads the next word, which ends at a blank or at the end of the line.
  std::string_view word();

  /// Reads the rest of the line, and returns it without blanks at its ends. Binary data may begin right after it.
  std::string_view rest_of_line();

  /// Goes on just behind the next occurrence of the marker.
  void skip_past(const std::string &marker);

  template <typename Number>
  Number text_number()
  {
    const std::string_view digits = word();
    Number value{};
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (result.ec != std::errc() || result.ptr != digits.data() + digits.size())
      refuse("expected a number, not '" + printable(digits) +
             (position == contents.size() ? "'; is the file truncated?" : "'"));
    return value;
  }

  template <typename Number>
  Number number()
  {
    if (!is_binary)
      return text_number<Number>();
    Number value{};
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

  /// The file and the present line, for messages. Within binary data there is no line.
  Location location() const { return {path, is_binary ? 0 : line_number}; }

  [[noreturn]] void refuse(const std::string &reason) const;

  /// A piece of a file for a message: cut short, and with '?' for all that is not printable ASCII.
  static std::string printable(std::string_view text);

private:
  std::string_view take(std::size_t size);

  std::string path;
  std::string contents;
  std::size_t position = 0;
  unsigned int line_number = 1;
};
} // namespace heaviside::mesh_file
