#pragma once

#include <heaviside/base/types.h>

#include <string>

namespace heaviside
{
/// Writes a line to the screen and to log.txt. Only the first rank is heard.
void log_note(const std::string &message);

/// The same on standard error, for what may make a result less accurate than the user expects. Each text is
/// written once.
void log_warning(const std::string &message);

/// A note that is written once.
void log_once(const std::string &message);

/// A number with six digits, for messages.
std::string to_text(double value);

/// The shortest text that reads back as the same number.
std::string to_exact_text(double value);
/// "(x, y, z)", for messages.
std::string to_text(const Point &point);
} // namespace heaviside
