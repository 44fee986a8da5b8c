#pragma once

#include <heaviside/base/log.h>

#include <heaviside/base/error.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// Reads a text file of at most 32 MB, and converts it to UTF-8 with Unix line ends. If the file cannot be read, the
/// error points to `named_at`.
std::string read_text_file(const std::string &path, const Location &named_at);

/// Removes the blanks at both ends, and turns each run of blanks inside into one space.
std::string tidy(const std::string &text);

/// Cuts a text at each separator, and tidies the pieces. A blank text has no pieces.
std::vector<std::string> split(const std::string &text, char separator);

std::string join(const std::vector<std::string> &pieces, const std::string &separator);

/// Joins names with commas, for a message. Of a long list it gives the first 40 and the number of the others.
std::string list_some(std::vector<std::string> names);

/// Whether a comma stands between two digits.
bool may_have_decimal_comma(const std::string &text);

/// Makes a text safe for the screen: control characters become question marks, and the middle of a very long text is
/// left out.
std::string printable(std::string text);

/// The finite number that the whole text spells, if it spells one. The locale has no effect.
std::optional<double> to_number(const std::string &text);

/// Whether one name could be a typing error for the other.
bool is_similar(const std::string &first, const std::string &second);

/// The end of a message about an unknown name: it gives the nearest valid name, and lists the valid ones.
std::string suggest(const std::string &name, const std::vector<std::string> &valid);

/// Rounds to so many significant digits, for messages.
double rounded_to_digits(double value, int n_digits);
/// Rounds down to 1, 2 or 5 times a power of ten.
double rounded_down(double positive);
/// Writes a share with two significant digits: 0.0053 becomes "0.53 %".
std::string to_per_cent(double share);
} // namespace heaviside
