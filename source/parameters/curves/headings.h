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
  struct Row
  {
    unsigned int line = 0;
    /// One for each column of the table, and perhaps fewer or more.
    std::vector<Text> cells;
    /// If not, it serves only the parameters that choose a column by its heading.
    bool is_credible = false;

    Text cell(std::size_t column) const { return column < cells.size() ? cells[column] : Text(); }
  };

  Headings(const Table &table, const Request &request);

  /// The sum of Label::score over the credible cells above the column.
  int score(std::size_t column, const Quantity &quantity) const;
  bool gives_unit(std::size_t column, const Quantity &quantity) const;

  /// The cells above the column, joined.
  std::string text(std::size_t column) const;
  /// "column 2 'CH1'", for messages.
  std::string describe(std::size_t column) const;

  /// Whether what this line of the file says has been read as a heading.
  bool covers(unsigned int line) const;

  /// From top to bottom.
  std::vector<Row> rows;
  /// Whether any row is credible.
  bool is_credible = false;

private:
  const Request &request;
};
} // namespace heaviside::curves
