#pragma once

#include <heaviside/base/types.h>

#include <string>

namespace heaviside
{
/// Writes a line to the screen and to log.txt. Any rank may call this, but only the message of rank 0 is written.
void log_note(const std::string &message);

/// Writes a warning to standard error and to log.txt, for what may make a result less accurate than the user expects.
/// Only the message of rank 0 is written, and the same text only once in a run.
///
/// \code
/// void check_temperature(double highest)
/// {
///   if (highest > 1358)
///     log_warning("copper melts below " + to_text(highest) + " K");
/// }
/// \endcode
void log_warning(const std::string &message);

/// Writes a line as log_note does, unless this function has written the same text before.
void log_once(const std::string &message);

/// A number with six significant digits, for messages.
std::string to_text(double value);

/// The shortest text that reads back as the same number.
std::string to_exact_text(double value);

/// A point as "(x, y, z)", for messages.
std::string to_text(const Point &point);
} // namespace heaviside
