#include "scanner.h"

#include <algorithm>
#include <fstream>
#include <sstream>

namespace heaviside::mesh_file
{
namespace
{
constexpr const char *blanks = " \t\r\n";

/// The first place from `start` on that holds a blank, or with `is_wanted` false the first that holds none. The
/// searches of std::string take several times as long.
std::size_t find_blank(const std::string &text, std::size_t start, bool is_wanted)
{
  const auto fits = [&](char letter)
  { return (letter == ' ' || letter == '\n' || letter == '\t' || letter == '\r') == is_wanted; };
  return std::find_if(text.data() + start, text.data() + text.size(), fits) - text.data();
}
} // namespace

Scanner::Scanner(std::string path, std::string contents)
  : path(std::move(path))
  , contents(std::move(contents))
{
}

std::string_view Scanner::take(std::size_t size)
{
  if (size > contents.size() - position)
    refuse("the file ends too early" + (is_binary ? ", after " + std::to_string(contents.size()) + " bytes" : "") +
           "; is it truncated?");
  const std::string_view taken = std::string_view(contents).substr(position, size);
  position += size;
  line_number += std::count(taken.begin(), taken.end(), '\n');
  return taken;
}

bool Scanner::is_at_end()
{
  take(find_blank(contents, position, false) - position);
  return position == contents.size();
}

std::string_view Scanner::word()
{
  return take(is_at_end() ? 1 : find_blank(contents, position, true) - position);
}

std::string_view Scanner::rest_of_line()
{
  std::string_view rest = take(std::min(contents.find('\n', position), contents.size() - 1) + 1 - position);
  rest.remove_prefix(std::min(rest.find_first_not_of(blanks), rest.size()));
  return rest.substr(0, rest.find_last_not_of(blanks) + 1);
}

void Scanner::skip_past(const std::string &marker)
{
  take(std::min(contents.find(marker, position), contents.size()) + marker.size() - position);
}

void Scanner::refuse(const std::string &reason) const
{
  throw InputError(location(), reason);
}

std::string Scanner::printable(std::string_view text)
{
  std::string result(text.substr(0, 40));
  std::replace_if(
      result.begin(), result.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  return result;
}
} // namespace heaviside::mesh_file
