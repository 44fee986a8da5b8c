#pragma once

#include "parameters/curves/columns.h"

namespace heaviside::curves
{
/// The unit of a chosen column: the one that its parameter states, else its heading's, else a remark's, else none.
/// Refuses a unit that is not known, and warns of one that is in doubt.
std::optional<FoundUnit> find_column_unit(int axis, const Choice &choice, const Table &table, const Headings &headings,
                                          const Request &request);

/// The place of a column that gives the unit of a chosen one in each row, as a multimeter's "5.0,mV" does.
std::optional<std::size_t> find_column_of_units(const Column &column, const Table &table, const Headings &headings);
} // namespace heaviside::curves
