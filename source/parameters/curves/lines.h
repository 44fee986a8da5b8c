#pragma once

#include "parameters/curves/request.h"
#include "parameters/curves/spelling.h"

namespace heaviside::curves
{
/// The text between two separators of a line.
struct Cell
{
  Text text;
  /// Whether the function is_number() holds for the text.
  bool is_number = false;
};

/// A line that is not blank. It points into the text of its file.
struct Line
{
  unsigned int number = 0;
  /// The line's text. That of a comment lacks the sign that makes it one.
  Text text;
  bool is_comment = false;
  /// The separator is ';', ',', a tab, or ' ' for any run of blanks.
  char separator = ' ';
  /// The cells up to any comment, without empty ones at the end. A line that is a comment has none.
  std::vector<Cell> cells;

  /// Beyond the last cell, the result is empty.
  Cell cell(std::size_t column) const { return column < cells.size() ? cells[column] : Cell(); }
  /// The cells that are not empty.
  std::vector<Cell> filled_cells() const;
  std::size_t count_numbers() const;
};

/// Splits a file into lines, and those into cells. Each line gets its own separator, since titles and rows often differ
/// in it. Blank lines and rules such as "-----" are left out.
std::vector<Line> split_lines(Text text, const Request &request);

/// Splits at the separators outside quotes and brackets, so that "V(a,b)" stays whole. Empty cells at the end are left
/// out.
std::vector<Text> split_cells(Text text, char separator);

/// Whether the text is a unit of any quantity of the request.
bool is_unit(Text text, const Request &request);

/// Whether the cell is a number, with nothing after it but a unit of the request or a SPICE suffix.
bool is_number(Text cell, const Request &request);
} // namespace heaviside::curves
