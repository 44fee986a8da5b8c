#pragma once

#include "parameters/curves/request.h"
#include "parameters/curves/units.h"

namespace heaviside::curves
{
/// What one cell above a column, such as "Field strength [kA/m]", says of one quantity.
struct Label
{
  /// What the other column's heading tells of how this one is written.
  struct Context
  {
    LetterCase letter_case = LetterCase::mixed;
    /// A SPICE program gives the time no unit, so its "V(mv)" is the voltage of a node.
    bool may_be_from_spice = false;
  };

  /// The `score` is the sum of a part for the unit and a part for the name; these constants are the parts. A unit in
  /// brackets outweighs any name: "Magnetic field (T)" is a flux density.
  static constexpr int unit_in_brackets = 100;
  /// A name scores `best_name`, less one for each name that the quantity lists before it, but at least `least_name`.
  static constexpr int best_name = 70;
  static constexpr int least_name = 40;
  /// The score of a unit without brackets, which stands alone or beside the name.
  static constexpr int unit_alone = 30;
  static constexpr int name_in_brackets = 20;
  /// The score of a unit among other words, where it may be by chance, as in "Channel A".
  static constexpr int unit_among_words = 10;

  Label(Text cell, const Quantity &quantity, const Request &request, Context context);
  Label(Text cell, const Quantity &quantity, const Request &request)
    : Label(cell, quantity, request, Context())
  {
  }

  /// How sure it is that the column holds the quantity; 0 if nothing says so.
  int score = 0;
  bool has_name = false;
  std::optional<FoundUnit> unit;
  /// The text that stands where a unit would, if it is no unit of the quantity.
  std::string unknown_unit;
};

/// The index of the word among the quantity's names, of which the most telling comes first; none if it is not among
/// them.
std::optional<int> index_of_name(Text word, const Quantity &quantity);

/// Whether the word is a name of any quantity of the request.
bool is_any_name(Text word, const Request &request);

/// The highest score of the cell among all quantities of the request.
int best_score(Text cell, const Request &request);

/// Whether a text that stands where a unit would says that there is none: "", "-", "1", "a.u.", "measured".
bool means_no_unit(Text text);
} // namespace heaviside::curves
