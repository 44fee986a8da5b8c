#include "parameters/curves/meanings.h"

#include "parameters/curves/remarks.h"

#include <heaviside/base/log.h>

#include <cmath>

namespace heaviside::curves
{
Meanings::Meanings(const Table &table, const Headings &headings, const Request &request)
  : table(table)
  , headings(headings)
  , request(request)
{
  for (const std::size_t place : table.columns)
  {
    Meaning &best = by_place[place];
    for (const Quantity *candidate : request.quantities())
      if (const int score = headings.score(place, *candidate); score > best.score)
        best = {candidate, score, headings.gives_unit(place, *candidate)};
  }
  if (!headings.is_credible)
    read_order_in_remarks();
  else if (table.columns.size() == 2 && !request.states_a_column())
    forget_lone_name();
}

/// Takes the columns' quantities from a remark such as "Field strength and flux density", which names them in order
/// without a cell for each. The lowest line that names two quantities counts.
void Meanings::read_order_in_remarks()
{
  for (auto line = table.preamble.rbegin(); line != table.preamble.rend(); ++line)
  {
    const bool is_above_rows = line == table.preamble.rbegin();
    std::vector<const Quantity *> named = named_quantities(*line, request);
    // In a title, "permeability" or "magnetisation" says what the curve is for, not what a column holds.
    const auto is_substitute = [&](const Quantity *one)
    { return one != &request.axes[0].quantity && one != &request.axes[1].quantity; };
    if (!is_above_rows || named.size() > table.columns.size())
      boost::remove_erase_if(named, is_substitute);
    // "Voltage against time" describes a plot, whose file has the time first.
    const bool describes_plot = request.is_waveform && has_word(line->text, {"vs", "versus", "against", "over"}) &&
                                table.rises(table.columns[0]);
    if (named.size() < 2 || describes_plot)
      continue;

    if (named.size() == table.columns.size())
      for (std::size_t index = 0; index < named.size(); ++index)
        by_place[table.columns[index]] = {named[index], Label::least_name};
    else if (is_above_rows && table.columns.size() > 2 && named[0] != &request.axes[0].quantity &&
             !request.states_a_column())
      throw InputError({request.path, line->number}, "it is ambiguous which of the " +
                                                         std::to_string(table.columns.size()) + " columns " +
                                                         excerpt(line->text) + " names; " + request.column_advice());
    return;
  }
}

/// A line with a single known name and no unit, such as "Conductivity, measured", may be a title. If that name would
/// swap the two columns, it is forgotten with a warning, unless it is a symbol such as "H" or calls a rising column the
/// time.
void Meanings::forget_lone_name()
{
  for (const int axis : {0, 1})
  {
    const std::size_t place = table.columns[axis];
    if (quantity(place) == nullptr || quantity(table.columns[1 - axis]) != nullptr || has_unit(place) ||
        headings.text(place).size() <= 2 || request.axes[axis].accepts(*quantity(place)) ||
        (request.is_waveform && axis == 1 && table.rises(place)))
      continue;
    log_warning(request.path + ": " + headings.describe(place) + " is taken for the " +
                name_of(request.axes[axis].quantity) + ", since the line may be a title; " + request.column_advice());
    by_place[place] = {};
  }
}

bool Meanings::is_index(std::size_t place) const
{
  if (headings.rows.empty() || (!request.is_waveform && table.columns.size() <= 2) ||
      by_place.at(place).score >= Label::unit_alone)
    return false;
  const std::string heading = headings.text(place);
  // "Sample time" is a time, though it has the word "sample".
  if (has_word(heading, {"time"}))
    return false;
  const bool is_called_index = has_word(heading, {"index", "idx", "sample", "samples", "sequence", "seq"});
  const bool may_be_index = has_word(heading, {"n", "no", "nr", "number", "point", "points", "row", "id"}) ||
                            (heading.find_first_not_of('#') == std::string::npos && table.columns.size() > 2);
  // An index need not rise by 1: of a long record, only every tenth sample may have been kept.
  const auto is_whole = [&](const Line &row) { return std::fmod(rough_value(row.cell(place)), 1) == 0; };
  if (is_called_index && headings.is_credible)
    return all_of(table.rows, is_whole) && table.rises(place);
  return (is_called_index || may_be_index) && table.counts_rows(place);
}

std::optional<std::size_t> Meanings::find(int axis, const std::vector<std::size_t> &places) const
{
  for (const bool must_be_named : {true, false})
    for (const std::size_t place : places)
      if (holds(place, axis) && (is_named(place) || !must_be_named))
        return place;
  return std::nullopt;
}
} // namespace heaviside::curves
