#pragma once

#include "parameters/curves/spelling.h"

#include <heaviside/parameters/curve.h>

#include <optional>

namespace heaviside::curves
{
/// How far the case of a text can be trusted to tell milli from mega.
enum class LetterCase
{
  mixed,
  capitals,
  /// Known to have been changed, since "TIME (US)" stands beside it.
  lost
};

struct FoundUnit : Quantity::Unit
{
  FoundUnit() = default;
  explicit FoundUnit(const Quantity::Unit &unit, bool is_exact = true)
    : Unit(unit)
    , is_exact(is_exact)
  {
  }

  /// Whether its case is that of the symbol.
  bool is_exact = true;
  /// Why the user should check it; blank if there is no doubt.
  std::string doubt;

  bool is_scaled() const { return factor != 1 || offset != 0; }
  bool converts_as(const Quantity::Unit &other) const { return factor == other.factor && offset == other.offset; }
};

/// The unit of the quantity that the whole text spells: "kA/m" also as "KA/M", "kApm", "kA m^-1" or
/// "kiloampere_per_meter", and with a power of ten as "10^3 A/m" or "1e3 A/m".
std::optional<FoundUnit> find_unit(Text text, const Quantity &quantity, LetterCase letter_case = LetterCase::mixed);

/// As a parameter states it: with any positive factor, such as "2.5 us", or as a factor alone.
std::optional<FoundUnit> find_stated_unit(Text text, const Quantity &quantity);

/// Whether a word that is no unit of its column is plainly some other unit, and so must not be passed over.
bool is_foreign_unit(Text word);

/// For messages.
std::string list_units(const Quantity &quantity);
} // namespace heaviside::curves
