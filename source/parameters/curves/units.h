#pragma once

#include "parameters/curves/spelling.h"

#include <heaviside/parameters/curve.h>

#include <optional>

namespace heaviside::curves
{
/// How far the case of a text can be trusted to tell milli from mega.
enum class LetterCase
{
  /// The text has small letters, so its case is taken as meant.
  mixed,
  /// The text is all in capitals, so its case may have been changed.
  capitals,
  /// The case is known to have been changed, since a heading such as "TIME (US)" stands beside the text.
  lost
};

/// A unit as it was recognised in a text.
struct FoundUnit : Quantity::Unit
{
  FoundUnit() = default;
  explicit FoundUnit(const Quantity::Unit &unit, bool is_exact = true)
    : Unit(unit)
    , is_exact(is_exact)
  {
  }

  /// Whether the text has the letter case of the unit's symbol.
  bool is_exact = true;
  /// Why the user should check the unit; blank if there is no doubt.
  std::string doubt;

  bool is_scaled() const { return factor != 1 || offset != 0; }
  bool converts_as(const Quantity::Unit &other) const { return factor == other.factor && offset == other.offset; }
};

/// The unit of the quantity that the whole text spells: "kA/m" also as "KA/M", "kApm", "kA m^-1" or
/// "kiloampere_per_meter", and with a power of ten as "10^3 A/m" or "1e3 A/m".
std::optional<FoundUnit> find_unit(Text text, const Quantity &quantity, LetterCase letter_case = LetterCase::mixed);

/// The unit that a parameter such as `Time unit` states. It may have any positive factor, as "2.5 us", or be a factor
/// alone.
std::optional<FoundUnit> find_stated_unit(Text text, const Quantity &quantity);

/// Whether a word that is no unit of its column is plainly some other unit, and so must not be passed over.
bool is_foreign_unit(Text word);

/// The symbols of the quantity's units, for messages.
std::string list_units(const Quantity &quantity);
} // namespace heaviside::curves
