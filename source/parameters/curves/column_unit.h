#pragma once

#include "parameters/curves/columns.h"

namespace heaviside::curves
{
/// The unit of the column that was chosen for an axis: the one that its parameter states, else that of its heading,
/// else that of a remark, else none. Refuses a unit that is not known, and warns of one that is in doubt.
std::optional<FoundUnit> find_column_unit(int axis, const Choice &choice, const Table &table, const Headings &headings,
                                          const Request &request);

/// The place of a neighbouring column that gives the unit of `column` row by row, as in a multimeter's "5.0,mV".
std::optional<std::size_t> find_column_of_units(const Column &column, const Table &table, const Headings &headings);
} // namespace heaviside::curves
