#pragma once

#include <stdexcept>
#include <string>

namespace heaviside
{
/// A place in an input file. Line 0 stands for the file as a whole.
struct Location
{
  std::string file;
  unsigned int line = 0;

  /// "file:line".
  std::string text() const { return line == 0 ? file : file + ":" + std::to_string(line); }
};

/// The input is refused: the program ends with status 2. Any other exception ends it with status 1.
class InputError : public std::runtime_error
{
public:
  /// The message says what is wrong, and what would be right.
  InputError(const Location &location, const std::string &message)
    : std::runtime_error(location.text() + ": " + message)
  {
  }
};
/// An iteration did not converge. A transient tries again with a shorter step; otherwise the run fails.
class NotConverged : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};
/// The default of a function that only the core's own objects provide.
[[noreturn]] inline void throw_core_only()
{
  throw std::logic_error("only the core's own objects provide this function");
}
} // namespace heaviside
