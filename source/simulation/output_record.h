#pragma once

#include "algebra/archive.h"

#include <heaviside/output/solution.h>

namespace heaviside
{
/// The main results of a transient, row by row: voltages, currents, losses, energies and temperatures.
class OutputRecord
{
public:
  enum Kind
  {
    voltage,
    current,
    loss,
    energy,
    temperature_rise
  };

  struct Column
  {
    /// The column's name in statistics.csv.
    std::string name;
    Kind kind;
  };

  /// Appends a row. The record keeps about a million numbers at the most, and ignores later rows.
  void add(int row, const Solution &solution, double initial_temperature);
  void exchange(Archive &archive);

  int begin() const { return first_row; }
  int end() const { return first_row + (columns.empty() ? 0 : static_cast<int>(values.size() / columns.size())); }
  double operator()(int row, std::size_t column) const { return values[(row - first_row) * columns.size() + column]; }

  double peak(std::size_t column) const;
  /// The value that each column's errors are relative to: its peak, unless that is negligible beside the other
  /// columns'.
  std::vector<double> scales(double duration) const;

  std::vector<Column> columns;

private:
  /// The first row is later than 0 if the run has resumed from a checkpoint without a record.
  int first_row = 0;
  std::vector<double> values;
};
} // namespace heaviside
