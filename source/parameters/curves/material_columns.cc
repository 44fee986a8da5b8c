#include "parameters/curves/columns.h"

#include <heaviside/base/log.h>

#include <algorithm>
#include <cmath>

namespace heaviside::curves
{
namespace
{
/// Takes the column that the file names as the quantity of the axis. A data sheet may have several, for several
/// temperatures or grades. That gives a warning, unless they are one curve in two units.
void take_own_quantity(int axis, const Meanings &meanings, Choice &choice)
{
  const std::optional<std::size_t> chosen = meanings.find(axis, free_places(meanings, choice));
  if (!chosen)
    return;
  choice.columns[axis] = column_at(*chosen, axis, meanings);

  const Line &middle_row = meanings.table.rows[meanings.table.rows.size() / 2];
  const auto in_si = [&](std::size_t place)
  {
    const Label label(meanings.headings.text(place), *meanings.quantity(place), meanings.request);
    const Quantity::Unit unit = label.unit.value_or(FoundUnit());
    return unit.factor * rough_value(middle_row.cell(place)) + unit.offset;
  };
  for (const std::size_t place : free_places(meanings, choice))
    if (meanings.holds(place, axis) && !(std::abs(in_si(place) - in_si(*chosen)) <= 0.01 * std::abs(in_si(*chosen))))
      return warn_of_rival(axis, *chosen, place, meanings);
}

void take_substitute(int axis, const Meanings &meanings, Choice &choice)
{
  for (const std::size_t place : free_places(meanings, choice))
    if (const Column column = column_at(place, axis, meanings); column.substitute != nullptr)
    {
      choice.columns[axis] = column;
      return;
    }
}

/// Takes the first free column of which nothing is known. It warns if the file names other columns: beside a column
/// that is named B, a heading that is not H may well be a loss or a reluctivity.
void take_first_unknown(int axis, const Meanings &meanings, Choice &choice)
{
  const std::vector<std::size_t> places = free_places(meanings, choice);
  if (places.empty())
    refuse_too_few_columns(meanings);
  const auto unknown =
      std::find_if(places.begin(), places.end(), [&](auto place) { return meanings.quantity(place) == nullptr; });
  const std::size_t place = unknown == places.end() ? places[0] : *unknown;
  choice.columns[axis] = column_at(place, axis, meanings);

  const Request &request = meanings.request;
  const Axis &wanted = request.axes[axis];
  const std::string heading = meanings.headings.text(place);
  const bool is_any_named = any_of(meanings.table.columns, [&](auto other) { return meanings.is_named(other); });
  // An unknown unit is refused later.
  if (is_any_named && has_letter(heading) && wanted.unit.empty() &&
      Label(heading, wanted.quantity, request).unknown_unit.empty())
    log_warning(request.path + ": no heading names the " + name_of(wanted.quantity) + ", and " +
                meanings.headings.describe(place) + " is taken for it; " + wanted.advice("column", "name it") +
                " if that is right");
}
} // namespace

void choose_material_columns(const Meanings &meanings, Choice &choice)
{
  const auto fill_in = [&](const auto &take, std::initializer_list<int> axes)
  {
    for (const int axis : axes)
      if (!choice.columns[axis].place)
        take(axis, meanings, choice);
  };
  fill_in(take_own_quantity, {0, 1});
  // A substitute that suits both axes, such as the permeability, stands for y if both are open.
  fill_in(take_substitute, {1, 0});
  fill_in(take_first_unknown, {0, 1});

  const auto &[x, y] = choice.columns;
  const Request &request = meanings.request;
  if (x.substitute != nullptr && y.substitute != nullptr)
    throw InputError({request.path}, "a curve cannot be made of " + name_of(*x.quantity) + " and " +
                                         name_of(*y.quantity) + "; give a column of " +
                                         name_of(request.axes[0].quantity) + " or of " +
                                         name_of(request.axes[1].quantity));
}
} // namespace heaviside::curves
