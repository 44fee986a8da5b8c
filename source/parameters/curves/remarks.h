#pragma once

#include "parameters/curves/table.h"
#include "parameters/curves/units.h"

namespace heaviside::curves
{
// Remarks are the lines of a preamble that are no headings: titles, comments, and an instrument's settings.

/// Whether the line is a statement of units, such as "Vertical Units,V" or "Units: ms, kV".
bool states_units(const Line &line);

/// The quantities that the line names, each once, in the order in which it does.
std::vector<const Quantity *> named_quantities(const Line &line, const Request &request);

/// The unit that a remark gives to the quantity in this column: "H in kA/m", "Surge (kV)", "Vertical Units,mV".
/// Refuses a unit that is unknown or ambiguous.
std::optional<FoundUnit> unit_in_remark(const Line &line, std::size_t column, int axis, const Quantity &quantity,
                                        const Request &request);

[[noreturn]] void refuse_unit(Text unit, unsigned int line, int axis, const Quantity &quantity, const Request &request);
} // namespace heaviside::curves
