#pragma once

#include "parameters/curves/table.h"

namespace heaviside::curves
{
/// Checks the line above the first sound row, which may be a title, a heading, a setting, or a row with a typing error.
/// Refuses such a row, and warns of a line that could be one.
void check_line_above_rows(const Table &table, const Request &request);
} // namespace heaviside::curves
