#pragma once

#include "parameters/curves/columns.h"

namespace heaviside::curves
{
/// The decimal mark of the chosen columns, '.' or ','. Refuses numbers that mix the two, unless one plainly stands
/// between thousands.
char find_decimal_mark(const Table &table, const Choice &choice, const Request &request);
} // namespace heaviside::curves
