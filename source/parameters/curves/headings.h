#pragma once

#include "parameters/curves/label.h"
#include "parameters/curves/table.h"

namespace heaviside::curves
{
/// The lines of the preamble that have a cell above each column: a line of names, and perhaps one of units.
///
/// A title may happen to have as many words as there are columns. So such a line is only *credible*, and tells what
/// the columns hold, if its cells give known names or units.
class Headings
{
public:
  /// One line of headings.
  struct Row
  {
    unsigned int line = 0;
    /// The line's cells, by the places of the table's columns. There may be fewer or more cells than the table has.
    std::vector<Text> cells;
    /// A line that is not credible serves only the parameters that choose a column by its heading.
    bool is_credible = false;

    Text cell(std::size_t column) const { return column < cells.size() ? cells[column] : Text(); }
  };

  Headings(const Table &table, const Request &request);

  /// How sure it is that the column holds the quantity: the sum of Label::score over the credible cells above it.
  int score(std::size_t column, const Quantity &quantity) const;
  bool gives_unit(std::size_t column, const Quantity &quantity) const;

  /// The cells above the column, joined.
  std::string text(std::size_t column) const;
  /// Names a column for messages, as "column 2 'CH1'".
  std::string describe(std::size_t column) const;

  /// Whether the line with this number in the file has been read as a credible heading.
  bool covers(unsigned int line) const;

  /// The lines of headings, from top to bottom.
  std::vector<Row> rows;
  /// Whether any of those lines is credible.
  bool is_credible = false;

private:
  const Request &request;
};
} // namespace heaviside::curves
