#pragma once

#include <stdexcept>
#include <string>

namespace heaviside
{
/// A place in an input file, which a message points the user to. Parameters::location gives that of a parameter.
struct Location
{
  /// The path of the file.
  std::string file;
  /// The line, counted from 1. Line 0 stands for the file as a whole.
  unsigned int line = 0;

  /// The place as "file:line", or as "file" for line 0.
  std::string text() const { return line == 0 ? file : file + ":" + std::to_string(line); }
};

/// Throw this to refuse the user's input: the program ends with status 2. Any other exception ends it with status 1.
///
/// \code
/// void check_size(int n_cells, const Location &location)
/// {
///   if (n_cells == 0)
///     throw InputError(location, "the region has no cells; name one that has");
/// }
/// \endcode
class InputError : public std::runtime_error
{
public:
  /// The user reads "file:line: message". The message should say what is wrong, and what would be right.
  InputError(const Location &location, const std::string &message)
    : std::runtime_error(location.text() + ": " + message)
  {
  }
};

/// Throw this, on every rank, when an iteration does not converge. A transient then tries again with a shorter time
/// step; any other run fails.
class NotConverged : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// The body of a virtual function that the core's objects override. A plugin calls such a function like any other. It
/// has a body so that a user's class which derives from the same interface, as in a test, compiles without it.
[[noreturn]] inline void throw_core_only()
{
  throw std::logic_error("only the core's own objects provide this function");
}
} // namespace heaviside
