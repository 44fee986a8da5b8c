#include "parameters/curves/column_unit.h"

#include "parameters/curves/remarks.h"

#include <heaviside/base/log.h>

#include <algorithm>

namespace heaviside::curves
{
namespace
{
/// What the headings say of a column's unit.
struct HeadingUnit
{
  std::optional<FoundUnit> unit;
  std::string unknown_unit;
  unsigned int line = 0;
};

/// Reads a column's unit from its headings. The lowest heading that gives one counts, since a line of units stands
/// below the names. The heading of the `other` chosen column tells how far the letter case can be trusted.
HeadingUnit read_headings(const Column &column, const Column &other, const Headings &headings, const Request &request)
{
  HeadingUnit result;
  if (!column.place)
    return result;
  for (const Headings::Row &row : headings.rows)
  {
    if (!row.is_credible)
      continue;
    const Text cell = row.cell(*column.place);
    const Text other_cell = other.place ? row.cell(*other.place) : Text();
    const std::optional<FoundUnit> other_unit = Label(other_cell, *other.quantity, request).unit;
    Label::Context context{LetterCase::mixed, !other_unit};
    if (other_unit && !other_unit->is_exact)
      context.letter_case = LetterCase::lost;
    else if (!has_small_letter(cell) && !has_small_letter(other_cell) && std::max(cell.size(), other_cell.size()) > 4)
      // Short symbols such as "S" and "MV" are no sign that the whole line is written in capitals.
      context.letter_case = LetterCase::capitals;

    Label label(cell, *column.quantity, request, context);
    const bool is_row_of_units = &row != &headings.rows[0] && headings.rows[0].is_credible &&
                                 (other_cell == "-" || find_unit(other_cell, *other.quantity));
    if (is_row_of_units && label.score == 0 && label.unknown_unit.empty() && !means_no_unit(cell) &&
        cell.find_first_of("([") == Text::npos)
      label.unknown_unit = cell;
    // A single letter may be no unit: "V" may be a name, and so is the "A" of "Channel A". It must not hide a unit that
    // a remark gives.
    const bool may_be_name = index_of_name(cell, *column.quantity) ||
                             (label.score < Label::unit_in_brackets && has_word(cell, {"channel", "ch", "phase"}));
    if (may_be_name && label.unit && label.unit->symbol.size() == 1 && !label.unit->is_scaled())
      label.unit.reset();
    if (label.unit || !label.unknown_unit.empty())
      result = {label.unit, label.unknown_unit, row.line};
  }
  return result;
}
} // namespace

std::optional<FoundUnit> find_column_unit(int axis, const Choice &choice, const Table &table, const Headings &headings,
                                          const Request &request)
{
  const Axis &wanted = request.axes[axis];
  const Column &column = choice.columns[axis];
  const Quantity &quantity = *column.quantity;
  HeadingUnit given = read_headings(column, choice.columns[1 - axis], headings, request);

  if (!wanted.unit.empty())
  {
    std::optional<FoundUnit> stated = find_stated_unit(wanted.unit, quantity);
    if (!stated || !stated->doubt.empty())
      throw InputError(wanted.unit_location, "'" + wanted.key + " unit' cannot be " + excerpt(wanted.unit) +
                                                 " for the " + name_of(quantity) + "; use one of " +
                                                 list_units(quantity) + ", with or without a factor before it");
    if (given.unit && given.unit->doubt.empty() && given.unknown_unit.empty() && !given.unit->converts_as(*stated) &&
        !is_same(given.unit->symbol, stated->symbol))
      log_warning(Location{request.path, given.line}.text() + ": the heading gives the " + name_of(quantity) + " in " +
                  given.unit->symbol + ", but '" + wanted.key + " unit' overrides it with " + stated->symbol);
    return stated;
  }

  if (!given.unknown_unit.empty())
    refuse_unit(given.unknown_unit, given.line, axis, quantity, request);
  for (auto line = table.preamble.rbegin(); line != table.preamble.rend() && !given.unit; ++line)
  {
    // In a line that is a heading, only a comment at its end counts as a remark.
    Line remark = *line;
    if (headings.covers(line->number) && !states_units(*line))
      remark.text.remove_prefix(std::min(remark.text.find("# "), remark.text.size()));
    given = {unit_in_remark(remark, column.place.value_or(0), axis, quantity, request), "", line->number};
  }
  if (given.unit && !given.unit->doubt.empty())
    log_warning(Location{request.path, given.line}.text() + ": " + given.unit->doubt + "; " +
                wanted.advice("unit", "spell the unit out"));
  return given.unit;
}

std::optional<std::size_t> find_column_of_units(const Column &column, const Table &table, const Headings &headings)
{
  if (!column.place)
    return std::nullopt;
  for (const std::size_t place : {*column.place + 1, *column.place - 1})
  {
    // Unless the heading says "unit", a column of single letters may hold remarks, so one longer unit is required.
    const auto has_unit = [&](const Line &row) { return find_unit(row.cell(place).text, *column.quantity); };
    const auto has_long_unit = [&](const Line &row) { return row.cell(place).text.size() > 1 && has_unit(row); };
    if (!table.rows[0].cell(place).is_number && has_unit(table.rows[0]) &&
        (has_word(headings.text(place), {"unit", "units"}) ||
         (place > *column.place && any_of(table.rows, has_long_unit))))
      return place;
  }
  return std::nullopt;
}
} // namespace heaviside::curves
