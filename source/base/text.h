#pragma once

#include <heaviside/base/log.h>

#include <heaviside/base/error.h>

#include <optional>
#include <string>
#include <vector>

namespace heaviside
{
/// Decoded, and of 32 MB at the most.
std::string read_text_file(const std::string &path, const Location &named_at);

/// Without blanks at the ends, and with each run of blanks inside as one space.
std::string tidy(const std::string &text);

/// The tidied pieces between separators; none for a blank text.
std::vector<std::string> split(const std::string &text, char separator);

std::string join(const std::vector<std::string> &pieces, const std::string &separator);

/// With commas between them; of a long list only the beginning.
std::string list_some(std::vector<std::string> names);

/// Whether a comma stands between two digits.
bool may_have_decimal_comma(const std::string &text);

/// Safe for a terminal: without control characters, and with the middle of a very long text left out.
std::string printable(std::string text);

/// The finite number that the whole text spells, in any locale.
std::optional<double> to_number(const std::string &text);

/// Whether one name could be a slip of the hand for the other.
bool is_similar(const std::string &first, const std::string &second);

/// The end of a message on an unknown name: the nearest valid one, and the others.
std::string suggest(const std::string &name, const std::vector<std::string> &valid);

/// For messages. The second gives 1, 2 or 5 times a power of ten, and the third two digits, as "0.53 %".
double rounded_to_digits(double value, int n_digits);
double rounded_down(double positive);
std::string to_per_cent(double share);
} // namespace heaviside
