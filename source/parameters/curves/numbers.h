#pragma once

#include "parameters/curves/spelling.h"

#include <optional>

namespace heaviside::curves
{
/// A cell such as "-1,5e3 mV", split into its number and what follows.
struct Numeral
{
  explicit Numeral(Text cell);

  /// The number without its suffix, read with '.' or ',' as the decimal mark. The other mark may only stand between
  /// thousands, as blanks and apostrophes may. There is no value if the digits do not fit that.
  std::optional<double> value(char decimal_mark) const;
  std::optional<double> value_with_any_mark() const;

  /// Whether this mark stands between groups of three digits, as the comma in "12,500" may.
  bool is_grouped_by(char mark) const;

  Text digits;
  Text suffix;
};

/// Whether a word of a title is a number without a suffix, or several, as the "8/20" of "8/20 us" is.
bool is_figure(Text word);

/// The factor of one of SPICE's suffixes, whatever its case: 'm' and 'M' are milli, and 'meg' is mega.
std::optional<double> spice_factor(Text suffix);

/// Whether the cell is what programs write in place of a number: "NaN", "n/a", or a spreadsheet's error.
bool is_missing_value(Text cell);

/// Whether the text begins with an error such as "#DIV/0!", which looks like a comment.
bool begins_with_spreadsheet_error(Text text);
} // namespace heaviside::curves
