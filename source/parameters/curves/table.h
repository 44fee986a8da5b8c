#pragma once

#include "parameters/curves/lines.h"

namespace heaviside::curves
{
/// The lines of a file, parted into the rows of numbers and what stands above them.
struct Table
{
  /// Refuses a text without rows, and one whose first row is damaged. The other rows are checked when they are
  /// converted.
  Table(Text text, const Request &request);

  /// Titles, comments, an instrument's settings and headings.
  std::vector<Line> preamble;
  std::vector<Line> rows;
  /// The places of the cells that hold a number in any row, from left to right.
  std::vector<std::size_t> columns;

  /// Whether the column holds whole numbers that each exceed the one before by 1.
  bool counts_rows(std::size_t column) const;
  /// Whether the column's numbers never fall, and end higher than they begin.
  bool rises(std::size_t column) const;
};

/// The value of a cell for a rough comparison, before its decimal mark and its unit are known. NaN if it is no number.
double rough_value(const Cell &cell);

[[noreturn]] void refuse_too_few_rows(const Request &request);
[[noreturn]] void refuse_row(const Line &line, const Request &request, const std::string &advice = "");
} // namespace heaviside::curves
